"""The plain values that answers are made of. Formulas are strings in PRISM's syntax, and can be used in a region."""

import enum
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NoReturn, TypeAlias

from parapet._numbers import Number


class Verdict(enum.StrEnum):
    """Equal to its word, as in `verdict == "holds"`. It has no truth value, so that `unknown` is taken for neither."""

    HOLDS = "holds"
    FAILS = "fails"
    ILL_FORMED = "ill-formed"
    UNKNOWN = "unknown"

    def __bool__(self) -> NoReturn:
        raise TypeError("a verdict has no truth value; compare it, as in verdict == 'holds'")

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Bounds:
    """Proved bounds on a value, both included."""

    lower: Number
    upper: Number


@dataclass(frozen=True)
class Root:
    """An irrational coordinate of a witness: the one root of `polynomial` between `lower` and `upper`."""

    polynomial: str
    lower: Fraction
    upper: Fraction


Witness: TypeAlias = dict[str, Number | bool | Root]
"""A value for each parameter. In an optimum, `math.inf` stands for the limit as the parameter grows."""

State: TypeAlias = dict[str, Number | bool | str]
"""A value for each variable and clock. That of a JANI automaton's location is its name."""


@dataclass(frozen=True)
class Parameter:
    """A constant that is left open, with a range that holds its values in the region."""

    name: str
    kind: Literal["probability", "lower", "upper", "clock", "structural"]
    type: Literal["bool", "int", "double"]
    lower: Fraction
    upper: Fraction | None
    """None if there is no upper end."""


@dataclass(frozen=True)
class Piece:
    """A part of the region with one formula for the value. Where the model is ill-formed, it has only a `reason`."""

    where: str
    value: str | None = None
    lower: str | None = None
    """With `upper`, in the place of `value` if the piece is undecided, or `precision` was given."""
    upper: str | None = None
    reason: str | None = None


@dataclass(frozen=True)
class Subcell:
    """Some of a cell's valuations, with the verdict of each threshold of a combination."""

    where: str
    verdicts: tuple[Verdict, ...]
    """One is `unknown` where the others have made it needless to decide."""


@dataclass(frozen=True)
class Cell:
    """A part of the region with one verdict. It has a witness unless that is unknown."""

    where: str
    verdict: Verdict
    witness: Witness | None
    reason: str | None
    subcells: tuple[Subcell, ...]


@dataclass(frozen=True)
class Step:
    """A delay, then perhaps a command and the probability of its branch, and the state that they lead to."""

    delay: Fraction
    command: str | None
    weight: Fraction | None
    state: State


@dataclass(frozen=True)
class Trace:
    """A run from the initial state."""

    start: State
    steps: tuple[Step, ...]
    probability: Fraction
    ending: str
    """What the run shows, in words."""
    loop: int | None
    """If the run ends in a loop, the first of the steps that repeat for ever."""
    part: int | None
    """For a combination, the one of its `parts` that the run is about."""


@dataclass(frozen=True)
class Point:
    """A valuation on a Pareto front, with the values of the two objectives there."""

    witness: Witness
    values: tuple[Number, ...]
    bounds: tuple[Bounds | None, ...]
    """For a value whose fraction is out of reach. Its entry in `values` is then the worse of these bounds."""
