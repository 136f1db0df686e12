"""The answer of each command. Its attributes are the fields of the JSON, with exact numbers as Fractions."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Unpack

from parapet._extras import import_extra
from parapet._formulas import Formulas
from parapet._numbers import Number, Numeric, read_entry, read_fraction, read_number
from parapet.answer import Answer
from parapet.errors import InputError
from parapet.options import Limits
from parapet.records import Bounds, Cell, Piece, Point, State, Step, Subcell, Trace, Verdict, Witness


class _Judged(Answer):
    @property
    def verdict(self) -> Verdict:
        """For `check`, whether the threshold holds. For the other commands, it is `holds` if they are answered."""
        return Verdict(self._fields.get("verdict", "holds"))

    @property
    def reason(self) -> str | None:
        """Why the verdict is `ill-formed` or `unknown`."""
        return self._fields.get("reason")


class _Valued(_Judged):
    @cached_property
    def value(self) -> Number | None:
        """The exact value: of the property if no parameter is left, else at the witness. It may be `math.inf`."""
        return self._number("value")

    @property
    def approx(self) -> float | None:
        """The value as a float, also if only close bounds on it were asked for."""
        return self._fields.get("approx")

    @cached_property
    def lower(self) -> Number | None:
        """A proved lower bound: on the optimum, or on a value that is not given exactly."""
        return self._number("lower")

    @cached_property
    def upper(self) -> Number | None:
        """The upper bound that goes with `lower`."""
        return self._number("upper")

    def strategy(self, *, graph: bool = False, **limits: Unpack[Limits]) -> str | None:
        """The optimal scheduler at the witness or the fixed valuation: in words, or as a graph for Graphviz.

        It is None if the result names no well-formed valuation.
        """
        return self._work("strategy", lambda query, watch: query.strategy(graph, watch), limits)


class _Witnessed(_Valued):
    @cached_property
    def witness(self) -> Witness | None:
        """A valuation that shows the verdict, or reaches the optimum. A rational one can be given as `const`."""
        return self._witness(self._fields)


class Value(_Valued):
    """The answer of `Model.value`: a number, or a piecewise function of the parameters."""

    @property
    def verdict(self) -> Verdict:
        """`unknown` if a piece is undecided, `ill-formed` if all are ill-formed, and else `holds`."""
        if all(piece.value is None and piece.lower is None for piece in self.pieces):
            return Verdict.ILL_FORMED
        return Verdict.UNKNOWN if self.status == 3 else Verdict.HOLDS

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """They partition the region. With no parameter left, there is one."""
        keys = ("value", "lower", "upper", "reason")
        pieces = self._fields.get("pieces", [self._fields])
        return tuple(Piece(piece.get("where", "true"), *(piece.get(key) for key in keys)) for piece in pieces)

    def at(self, /, **valuation: Numeric) -> Number | Bounds | None:
        """The exact value at a point of the region; Bounds if its piece has only those; None if it is ill-formed."""
        formulas = self._formulas
        point = formulas.point(valuation)
        piece = self.pieces[formulas.part_at(point)]
        if piece.lower is not None and piece.upper is not None:
            return Bounds(formulas.value(piece.lower, point), formulas.value(piece.upper, point))
        return None if piece.value is None else formulas.value(piece.value, point)

    def to_sympy(self) -> Any:  # noqa: ANN401
        """The function on the region, as a number, a formula or a `Piecewise`. It is `nan` where no value is known."""
        sympy, convert = import_extra("sympy"), self._formulas.to_sympy
        cases = [(sympy.nan if one.value is None else convert(one.value), convert(one.where)) for one in self.pieces]
        return cases[0][0] if len(cases) == 1 else sympy.Piecewise(*cases)

    @cached_property
    def _formulas(self) -> Formulas:
        return Formulas(self.parameters, self.region, [piece.where for piece in self.pieces])


class Check(_Witnessed):
    """The answer of `Model.check`."""

    @cached_property
    def values(self) -> tuple[Number | Bounds | None, ...] | None:
        """For a combination, the value of each of its `parts` at the witness, or bounds on it, where that is known."""
        return tuple(map(_value_or_bounds, self._fields["values"])) if "values" in self._fields else None

    @property
    def verdicts(self) -> tuple[Verdict, ...] | None:
        """For a combination, the verdict of each of its `parts` at the witness."""
        return tuple(map(Verdict, self._fields["verdicts"])) if "verdicts" in self._fields else None

    @cached_property
    def trace(self) -> Trace | None:
        """With `trace=True`, a most probable run that shows the verdict at the witness."""
        if "trace" not in self._fields:
            return None
        run = self._fields["run"]
        steps = tuple(_step(step) for step in self._fields["trace"])
        probability = read_fraction(run["probability"])
        return Trace(_state(run["start"]), steps, probability, run["ending"], run.get("loop"), run.get("part"))


class Synthesis(Answer):
    """The answer of `Model.synth`: a map of the region."""

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        """They partition the region."""
        return tuple(self._cell(cell) for cell in self._fields["cells"])

    @property
    def coverage(self) -> float:
        """A lower bound on the share of the region that is decided."""
        return float(self._fields["coverage"])

    @property
    def finished(self) -> bool:
        """False if the work ended before all, or the coverage that was asked for, was decided."""
        return bool(self._fields["finished"])

    def at(self, /, **valuation: Numeric) -> Verdict:
        """The verdict at a point of the region."""
        return self.cells[self._formulas.part_at(self._formulas.point(valuation))].verdict

    def to_sympy(self, verdict: str = "holds") -> Any:  # noqa: ANN401
        """A condition that is true at just those valuations that are in the region and have this verdict."""
        if verdict not in tuple(Verdict):
            raise InputError(f"a verdict is one of {', '.join(Verdict)}, and not {verdict!r}")
        sympy, convert = import_extra("sympy"), self._formulas.to_sympy
        cells = (convert(cell.where) for cell in self.cells if cell.verdict == verdict)
        return sympy.And(convert(self.region), sympy.Or(*cells))

    def _cell(self, cell: Mapping[str, Any]) -> Cell:
        subcells = tuple(
            Subcell(one["where"], tuple(map(Verdict, one["verdicts"]))) for one in cell.get("subcells", [])
        )
        return Cell(cell["where"], Verdict(cell["verdict"]), self._witness(cell), cell.get("reason"), subcells)

    @cached_property
    def _formulas(self) -> Formulas:
        return Formulas(self.parameters, self.region, [cell.where for cell in self.cells])


class Optimum(_Witnessed):
    """The answer of `Model.optimize`. Its verdict is `fails` if no valuation meets the requirements."""

    @property
    def where(self) -> str | None:
        """The clock valuations that do as well as the witness's."""
        return self._fields.get("where")

    @property
    def attained(self) -> bool | None:
        """True if the witness is optimal, False if it is proved that no valuation is, and None if that is open."""
        return self._fields.get("attained")


class Front(_Judged):
    """The answer of `Model.pareto`. Its verdict is `fails` if no valuation meets the requirements."""

    @cached_property
    def front(self) -> tuple[Point, ...]:
        """The trade-offs that no valuation beats, ascending in the first objective."""
        return tuple(self._point(point) for point in self._fields["front"])

    @property
    def tolerance(self) -> tuple[Number, ...] | None:
        """If the points only sample the front: by how much a valuation may beat them all, in each objective."""
        return _numbers(self._fields["tolerance"]) if "tolerance" in self._fields else None

    def _point(self, point: Mapping[str, Any]) -> Point:
        bounds = tuple(None if one is None else _bounds(one) for one in point.get("bounds", (None, None)))
        return Point(self._witness(point) or {}, _numbers(point["values"]), bounds)


class Info(Answer):
    """The answer of `Model.info`. The kinds of the parameters are in `parameters`."""

    @property
    def type(self) -> str:
        """`pta`, `mdp` or `dtmc`."""
        return str(self._fields["type"])

    @property
    def model_class(self) -> str:
        """The model's class in words, such as `L/U automaton, closed, diagonal-free`."""
        return str(self._fields["class"])

    @property
    def size(self) -> dict[str, int]:
        """The numbers of modules, variables, clocks and commands, and of locations and edges if they were counted."""
        keys = ("modules", "variables", "clocks", "commands", "locations", "edges")
        return {key: self._fields[key] for key in keys if key in self._fields}

    @property
    def engines(self) -> dict[str, str | None]:
        """For each engine, why it does not apply, or None if it does."""
        return {name: fit.get("reason") for name, fit in self._fields["engines"].items()}


def _numbers(texts: list[str]) -> tuple[Number, ...]:
    return tuple(float(text) if text.endswith("inf") else read_fraction(text) for text in texts)


def _bounds(fields: Mapping[str, str]) -> Bounds:
    return Bounds(*_numbers([fields["lower"], fields["upper"]]))


def _value_or_bounds(entry: str | Mapping[str, str] | None) -> Number | Bounds | None:
    if entry is None:
        return None
    return read_number(entry) if isinstance(entry, str) else _bounds(entry)


def _state(state: Mapping[str, str]) -> State:
    return {name: read_entry(text) for name, text in state.items()}


def _step(step: Mapping[str, Any]) -> Step:
    weight = read_fraction(step["weight"]) if "weight" in step else None
    return Step(read_fraction(step["delay"]), step.get("command"), weight, _state(step["state"]))
