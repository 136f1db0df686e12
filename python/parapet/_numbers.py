"""Exact numbers, to and from text. Python refuses to convert an `int` of over 4,300 digits, so it is never asked to."""

import math
import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias, cast

from parapet import _native
from parapet.errors import InputError

Number: TypeAlias = Fraction | float
"""A number in an answer. The only floats are the two infinities."""

Numeric: TypeAlias = int | float | Fraction | Decimal | str
"""A number in a question. A float means its shortest decimal, so 0.1 is 1/10."""


@numbers.Rational.register
@dataclass
class _LowestTerms:
    """`Fraction` copies a Rational as it is. Given two integers, it would seek their gcd in quadratic time."""

    numerator: int
    denominator: int


def read_number(text: str) -> Number | None:
    """The number that the text spells, or None if it is a formula or anything else."""
    if text in ("inf", "-inf"):
        return float(text)
    terms = _native.read_fraction(text)
    return None if terms is None else Fraction(cast(Fraction, _LowestTerms(*terms)))


def read_fraction(text: str) -> Fraction:
    number = read_number(text)
    if not isinstance(number, Fraction):
        raise InputError(f"'{text}' is no finite number")
    return number


def read_setting(text: str) -> Fraction | bool:
    """The value of a constant or a variable."""
    return text == "true" if text in ("true", "false") else read_fraction(text)


def read_entry(text: str) -> Number | bool | str:
    """A number or a truth value if the text spells one, and else the text."""
    if text in ("true", "false"):
        return read_setting(text)
    number = read_number(text)
    return text if number is None else number


def spell(value: object) -> str:
    """A number or a truth value, in PRISM's syntax. NumPy's scalars are taken too."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Rational):
        numerator, denominator = Decimal(int(value.numerator)), Decimal(int(value.denominator))
        return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"
    if isinstance(value, numbers.Real | Decimal) and math.isfinite(value):
        return str(value)
    raise InputError(f"{value!r} is no finite number")
