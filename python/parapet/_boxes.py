"""Halves a region into boxes, each of which can be asked about alone."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, Self

from parapet._numbers import spell
from parapet.records import Parameter

_FIRST_STRETCH = 16
"""A range with no upper end is cut so far beyond twice its start."""
_WIDE_RATIO = 100
"""`boxes` must cover a positive range on a logarithmic scale too, if its ends differ by more than this factor."""

Cutting = Literal["closed", "disjoint", "disjoint, wide"]
"""How a real range is cut. A map needs disjoint halves, and one of boxes needs those of a wide range to be wide.
A search gets closed halves, so that it does not meet an open border that the user's region lacks."""


@dataclass(frozen=True)
class _Side:
    """The range of a parameter in a box, and the comparisons that cuts have added to the region's own."""

    parameter: Parameter
    lower: Fraction
    upper: Fraction | None
    above: str = ""
    below: str = ""
    cuts: int = 0

    def halves(self, cutting: Cutting) -> tuple[Self, Self] | None:
        middle, name = self._middle(cutting), self.parameter.name
        if middle is None:
            return None
        start = middle if self.parameter.type == "double" else middle + 1
        if self.parameter.type == "bool":
            below, above = f"!{name}", name
        else:
            is_strict = start == middle and cutting != "closed"
            below, above = f"{name}{'<' if is_strict else '<='}{spell(middle)}", f"{name}>={spell(start)}"
        cut = replace(self, cuts=self.cuts + 1)
        return replace(cut, upper=middle, below=below), replace(cut, lower=start, above=above)

    def _middle(self, cutting: Cutting) -> Fraction | None:
        lower, upper = self.lower, self.upper
        if upper is None:
            return Fraction(math.floor(lower + abs(lower)) + _FIRST_STRETCH)
        if lower == upper:
            return None
        if self.parameter.type != "double":
            return Fraction((lower + upper) // 2)
        if cutting == "disjoint, wide" and 0 < _WIDE_RATIO * lower < upper:
            middle = lower * math.isqrt(upper // lower)
            return middle if middle > _WIDE_RATIO * lower else None
        middle, denominator = (lower + upper) / 2, 1
        while abs(middle.limit_denominator(denominator) - middle) > (upper - lower) / 16:
            denominator *= 2
        return middle.limit_denominator(denominator)


@dataclass(frozen=True)
class Box:
    """A part of the region, with the halvings that led to it. Its formula may leave no valuation of the region."""

    sides: tuple[_Side, ...]
    cutting: Cutting
    formulas: tuple[str, ...] = ()
    """Of the box after each halving, so its own is the last."""
    clock_cuts: int = 0
    """So many halvings cut no probability parameter. They come first."""

    @classmethod
    def around(cls, parameters: Iterable[Parameter], cutting: Cutting) -> Self:
        return cls(tuple(_Side(one, one.lower, one.upper) for one in parameters), cutting)

    def halves(self) -> list[Self]:
        """Two boxes, or none if no side can be cut.

        Probabilities are cut last, since both halves then build the same Markov decision process.
        """

        def rank(position: int) -> tuple[bool, int]:
            return self.sides[position].parameter.kind == "probability", self.sides[position].cuts

        for position in sorted(range(len(self.sides)), key=rank):
            if halves := self.sides[position].halves(self.cutting):
                return [self._with_side(position, half) for half in halves]
        return []

    def _with_side(self, position: int, side: _Side) -> Self:
        sides = (*self.sides[:position], side, *self.sides[position + 1 :])
        formula = " & ".join(comparison for one in sides for comparison in (one.above, one.below) if comparison)
        clock_cuts = self.clock_cuts + (side.parameter.kind != "probability")
        return replace(self, sides=sides, formulas=(*self.formulas, formula), clock_cuts=clock_cuts)
