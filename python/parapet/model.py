"""A model, with a method for each command."""

import os
from collections.abc import Callable
from typing import Any, Literal, Self, TypeVar, Unpack

from parapet import _native
from parapet._asking import ask, export
from parapet._numbers import Numeric
from parapet._query import Source
from parapet._waiting import Display
from parapet.options import Answering, Path, Properties, Question, Texts
from parapet.results import Check, Front, Info, Optimum, Synthesis, Value

T = TypeVar("T")


class Pareto(Answering, total=False):
    """The keywords of `Model.pareto`. Its objectives are here, since named parameters would lose their order."""

    least: Properties | None
    greatest: Properties | None


class Model:
    """A model in PRISM's language or JANI, with its properties. It is immutable, and can be shared among threads.

    Each command of the program is a method, and each option a keyword; `parapet.options` describes those that the
    commands share. `prop` is a property's text, name or number, or a list of them; by default, all of the model's.

    A method releases the GIL. At a limit or at Ctrl-C, it returns what is proved so far, with `status` 3. It raises
    InputError on bad input, unless only some of several results are refused: each of those has an `error`.
    """

    def __init__(self, source: Source) -> None:
        """Use `from_file` or `from_text`."""
        self._source = source

    @classmethod
    def from_file(cls, model: Path, properties: Path | None = None) -> Self:
        """Reads a model, and perhaps a properties file."""
        paths = (os.fspath(model), "" if properties is None else os.fspath(properties))
        native = _read(_native.Model.from_files, os.fsencode(paths[0]), os.fsencode(paths[1]))
        return cls(Source(native, tuple(filter(None, paths))))

    @classmethod
    def from_text(cls, model: str | bytes, properties: str | bytes | None = None) -> Self:
        """Reads the text of a model, and perhaps that of a properties file."""
        return cls(Source(_read(_native.Model.from_text, _encoded(model), _encoded(properties or b"")), ()))

    def __repr__(self) -> str:
        return f"<parapet.Model from {' and '.join(self._source.paths) or 'a text'}>"

    def value(
        self,
        prop: Properties | None = None,
        *,
        precision: Numeric | None = None,
        strategy: Path | None = None,
        **options: Unpack[Answering],
    ) -> Value:
        """The probability or expectation: a fraction, or a piecewise function of the parameters.

        Args:
            precision: Gives proved bounds with `upper - lower <= precision * upper`, instead of a fraction.
            strategy: Writes the optimal scheduler to this file.
        """
        return ask(Value, self._source, "value", prop=prop, precision=precision, strategy=strategy, **options)

    def check(
        self,
        prop: Properties | None = None,
        *,
        exists: bool = False,
        forall: Texts | None = None,
        precision: Numeric | None = None,
        trace: bool = False,
        strategy: Path | None = None,
        **options: Unpack[Answering],
    ) -> Check:
        """Does the requirement hold at every valuation of the region?

        Args:
            exists: Asks whether it holds at some valuation.
            forall: With `exists`, the parameters that you do not control.
            precision: Gives proved bounds on the value at the witness, instead of a fraction.
            trace: Finds a most probable run that shows the verdict at the witness.
            strategy: Writes the optimal scheduler at the witness to this file.
        """
        own: dict[str, Any] = {"exists": exists, "forall": forall, "precision": precision, "trace": trace}
        return ask(Check, self._source, "check", prop=prop, strategy=strategy, **own, **options)

    def synth(
        self,
        prop: Properties | None = None,
        *,
        forall: Texts | None = None,
        boxes: bool = False,
        coverage: Numeric | None = None,
        **options: Unpack[Answering],
    ) -> Synthesis:
        """Splits the region into where the requirement holds, where it fails, and where the model is ill-formed.

        Args:
            forall: The parameters that you do not control.
            boxes: Gives boxes instead of exact cells.
            coverage: The share of the region that the boxes decide. The default is 0.99.
        """
        return ask(
            Synthesis, self._source, "synth", prop=prop, forall=forall, boxes=boxes, coverage=coverage, **options
        )

    def optimize(
        self,
        prop: Properties | None = None,
        *,
        maximize: bool = False,
        minimize: bool = False,
        objective: str | None = None,
        subject_to: Properties | None = None,
        forall: Texts | None = None,
        precision: Numeric | None = None,
        strategy: Path | None = None,
        **options: Unpack[Answering],
    ) -> Optimum:
        """The best value over the region. One of `maximize` and `minimize` must be true.

        Args:
            objective: Seeks the best value of this parameter at which the requirement holds.
            subject_to: Only valuations that meet these requirements count.
            forall: The parameters that you do not control.
            precision: The widest allowed `upper - lower`.
            strategy: Writes the optimal scheduler at the witness to this file.
        """
        goal: dict[str, Any] = {"maximize": maximize, "minimize": minimize, "objective": objective}
        own: dict[str, Any] = {"subject_to": subject_to, "forall": forall, "precision": precision, "strategy": strategy}
        return ask(Optimum, self._source, "optimize", prop=prop, **goal, **own, **options)

    def pareto(
        self, *, subject_to: Properties | None = None, precision: Numeric | None = None, **options: Unpack[Pareto]
    ) -> Front:
        """The best trade-offs between two objectives.

        Args:
            least, greatest: An objective, which is a `=?` property or a parameter, or a list of two. There are two in
                all, kept in the order given.
            subject_to: Only valuations that meet these requirements count.
            precision: Where the front is a curve, by how much a valuation may beat all its points.
        """
        return ask(Front, self._source, "pareto", subject_to=subject_to, precision=precision, **options)

    def info(self, prop: Properties | None = None, **options: Unpack[Question]) -> Info:
        """The model's size and class, its parameters and their kinds, and the engines that apply."""
        return ask(Info, self._source, "info", prop=prop, **options)

    def export(
        self,
        prop: Properties | None = None,
        *,
        format: Literal["smtlib", "prism", "dot"],
        output: Path | None = None,
        **options: Unpack[Question],
    ) -> str:
        """The question as SMT-LIB, or the parametric MDP in PRISM's language or as a graph.

        Args:
            output: Also writes the text to this file.
        """
        return export(self._source, prop=prop, format=format, output=output, **options)


def _encoded(text: str | bytes) -> bytes:
    return text.encode(errors="replace") if isinstance(text, str) else text


def _read(read: Callable[[bytes, bytes, _native.Watch], T], model: bytes, properties: bytes) -> T:
    watch = _native.Watch()
    return Display(watch, "reading", progress=True).run(lambda: read(model, properties, watch))
