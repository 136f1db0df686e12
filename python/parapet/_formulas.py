"""The formulas of a result: their values at a point, and their form in SymPy."""

import operator
from collections.abc import Mapping, Sequence
from typing import Any

from parapet import _native
from parapet._extras import import_extra
from parapet._numbers import Number, Numeric, read_fraction, read_number, spell
from parapet.errors import InputError
from parapet.records import Parameter


class Formulas:
    """Evaluates formulas over the parameters of one result, exactly."""

    def __init__(self, parameters: Mapping[str, Parameter], region: str, parts: Sequence[str]) -> None:
        """`parts` are formulas that partition the region."""
        self._parameters = parameters
        self._region = region
        self._native = _native.Formulas([(one.name, one.type) for one in parameters.values()], list(parts))

    def point(self, values: Mapping[str, Numeric]) -> list[str]:
        """The coordinates in the order of the parameters. Raises InputError unless they are a point of the region."""
        if values.keys() != self._parameters.keys():
            wanted, given = (", ".join(names) or "nothing" for names in (self._parameters, values))
            raise InputError(f"a point has a value for {wanted}, and not for {given}")
        point = [_coordinate(one, values[name]) for name, one in self._parameters.items()]
        if self._native.value(self._region, point) != "1":
            at = ", ".join(f"{name}={text}" for name, text in zip(self._parameters, point, strict=True))
            raise InputError(f"{at} is outside the region {self._region}")
        return point

    def part_at(self, point: list[str]) -> int:
        return self._native.part_at(point)

    def value(self, formula: str, point: list[str]) -> Number:
        number = read_number(formula)
        return read_fraction(self._native.value(formula, point)) if number is None else number

    def to_sympy(self, formula: str) -> Any:  # noqa: ANN401
        """The symbols have no assumptions, so that they equal those of `sympy.symbols`."""
        sympy = import_extra("sympy")
        if (number := read_number(formula)) is not None:
            return sympy.sympify(number)
        symbols = [sympy.Symbol(name) for name in self._parameters]
        stack: list[Any] = []
        for name, argument in self._native.postfix(formula):
            if name == "parameter":
                stack.append(symbols[int(argument)])
            elif name == "number":
                stack.append(sympy.sympify(read_fraction(argument)))
            elif name == "truth":
                stack.append(sympy.sympify(argument == "1"))
            else:
                first = len(stack) - int(argument)
                stack[first:] = [getattr(operator if name.startswith("__") else sympy, name)(*stack[first:])]
        return stack.pop()


def _coordinate(parameter: Parameter, value: Numeric) -> str:
    text = spell(value)
    if parameter.type == "bool":
        text = {"false": "0", "true": "1"}.get(text, text)
    number = read_fraction(text)
    if (parameter.type != "double" and number.denominator != 1) or (parameter.type == "bool" and number not in (0, 1)):
        raise InputError(f"{text} is no value of the {parameter.type} {parameter.name}")
    return text
