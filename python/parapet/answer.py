"""What the answers of all commands share: their results, their forms, and their proofs."""

import base64
import html
import io
import json
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeVar, Unpack, overload

from parapet import _native
from parapet._extras import import_extra
from parapet._numbers import Number, read_entry, read_fraction, read_number, read_setting
from parapet._query import Query
from parapet._waiting import Display
from parapet.errors import InputError, from_status
from parapet.options import Limits, to_arguments
from parapet.records import Parameter, Root, Witness

if TYPE_CHECKING:
    import pandas

T = TypeVar("T")

_TEXT_COLUMNS = ("property", "name", "objective", "verdict", "where", "reason")


class Answer:
    """The answer of a command: a sequence of results, one for each property and each point of a sweep.

    Each result is an answer of length 1, and only such an answer has the attributes of a result. An attribute that
    the JSON would leave out is None.
    """

    def __init__(self, query: Query) -> None:
        self._query = query

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._query,)

    def __len__(self) -> int:
        return len(self._query.native)

    @overload
    def __getitem__(self, position: int) -> Self: ...
    @overload
    def __getitem__(self, position: slice) -> list[Self]: ...
    def __getitem__(self, position: int | slice) -> Self | list[Self]:
        if isinstance(position, slice):
            return [self[one] for one in range(len(self))[position]]
        return type(self)(self._query.with_native(self._query.native.only(range(len(self))[position])))

    def __iter__(self) -> Iterator[Self]:
        return (self[position] for position in range(len(self)))

    def __bool__(self) -> NoReturn:
        raise TypeError("an answer has no truth value; compare its verdict, as in answer.verdict == 'holds'")

    def __repr__(self) -> str:
        """The text that the program prints."""
        return self._query.native.text().rstrip()

    @property
    def status(self) -> int:
        """The exit status: 0 answered or holds, 1 fails, 2 refused or ill-formed, 3 not decided, 4 a fault."""
        return self._query.native.status()

    @property
    def prop(self) -> str | None:
        """The property's text."""
        return self._heading.get("property")

    @property
    def name(self) -> str | None:
        """The property's name."""
        return self._heading.get("name")

    @property
    def parts(self) -> tuple[str, ...]:
        """If the property is a Boolean combination, the texts of its thresholds."""
        return tuple(part["property"] for part in self._heading.get("parts", []))

    @property
    def constants(self) -> dict[str, Fraction | bool]:
        """The values of `const` at this point of the sweep."""
        return {name: read_setting(text) for name, text in self._heading["constants"].items()}

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """The parameters that the result speaks of, which excludes those of `forall`."""
        self._require_one()
        return {
            name: Parameter(name, kind, type_, read_fraction(lower), None if upper is None else read_fraction(upper))
            for name, kind, type_, lower, upper in self._query.native.parameters()
        }

    @property
    def region(self) -> str:
        """A formula for the valuations of those parameters, with the default ranges filled in."""
        return str(self._heading.get("region", "true"))

    @property
    def forall_region(self) -> str | None:
        """A formula for the valuations of the parameters of `forall`."""
        return self._heading.get("forall_region")

    @property
    def notes(self) -> list[str]:
        """What the program would note on standard error."""
        return list(self._heading.get("notes", []))

    @property
    def error(self) -> str | None:
        """Why this result is refused, while others are answered. Its other attributes then raise that error."""
        return self._heading["error"]["message"] if "error" in self._heading else None

    def to_json(self) -> str:
        """The JSON that the program prints."""
        return self._query.native.json()

    def to_csv(self) -> str:
        """A table, with a row for each piece, cell, point or other result."""
        return self._with_forms.csv()

    def to_svg(self) -> str:
        """A curve for one parameter or swept constant, and a map for two. Raises InputError if there is no picture."""
        return self._with_forms.svg()

    def to_html(self) -> str:
        """A page with the question, the verdicts, the picture, the run and the model."""
        return self._with_forms.html()

    def to_pandas(self) -> "pandas.DataFrame":
        """The table of `to_csv`. Exact numbers are Fractions, `approx` is a float, and a missing entry is None."""
        extra = import_extra("pandas")
        table: pandas.DataFrame = extra.read_csv(io.StringIO(self.to_csv()), dtype=object, na_filter=False)
        for column in table:
            kind = str(column).partition(".")[0]
            read = _text_entry if kind in _TEXT_COLUMNS else _number_entry
            entries = [read(text) for text in table[column]]
            table[column] = extra.Series(entries, dtype=float if kind == "approx" else object)
        return table

    def certificate(self, **limits: Unpack[Limits]) -> str:
        """A proof of this result for `verify`, as the text of a JSON file. Raises UndecidedError if none is found."""
        if self._query.command == "info":
            raise InputError("info has no certificate")
        return self._work("certificate", _native.Query.certificate, limits)

    def _repr_svg_(self) -> str | None:
        return self._picture

    def _repr_html_(self) -> str:
        text = f"<pre>{html.escape(repr(self))}</pre>"
        if self._picture is None:
            return text
        # As an image, its styles and ids cannot clash with those of another in the notebook.
        return f'{text}<img alt="A picture of the answer" src="data:image/svg+xml;base64,{_base64(self._picture)}">'

    @cached_property
    def _picture(self) -> str | None:
        try:
            return self.to_svg()
        except InputError:
            return None

    @property
    def _with_forms(self) -> _native.Query:
        if self._query.command == "info":
            raise InputError("info has no table, picture or report")
        return self._query.native

    def _require_one(self) -> None:
        if len(self) != 1:
            raise InputError(f"this answer has {len(self)} results: take one, as in answer[0], or loop over them")

    @cached_property
    def _heading(self) -> dict[str, Any]:
        """The JSON of the one result, even if that is refused."""
        self._require_one()
        return dict(json.loads(self.to_json())["results"][0])

    @property
    def _fields(self) -> dict[str, Any]:
        """The JSON of the one result."""
        if self.error is not None:
            raise from_status(self.status, self.error)
        return self._heading

    def _number(self, key: str) -> Number | None:
        text = self._fields.get(key)
        return None if text is None else read_number(text)

    def _witness(self, fields: Mapping[str, Any]) -> Witness | None:
        if "witness" not in fields:
            return None
        return {name: self._coordinate(name, value) for name, value in fields["witness"].items()}

    def _coordinate(self, name: str, value: str | dict[str, str]) -> Number | bool | Root:
        if isinstance(value, dict):
            return Root(value["root_of"], read_fraction(value["lower"]), read_fraction(value["upper"]))
        if self.parameters[name].type == "bool":
            return value == "1"
        return float(value) if value == "inf" else read_fraction(value)

    def _work(self, title: str, work: Callable[[_native.Query, _native.Watch], T], limits: Limits) -> T:
        """Does further work on the one result, under limits of its own."""
        self._require_one()
        options = dict(limits)
        progress = bool(options.pop("progress", True))
        query = self._query.native.with_limits(to_arguments(options))
        watch = _native.Watch()
        return Display(watch, title, progress=progress).run(lambda: work(query, watch))


def _base64(text: str) -> str:
    return base64.b64encode(text.encode()).decode()


def _text_entry(text: str) -> str | None:
    return text or None


def _number_entry(text: str) -> Number | bool | str | None:
    return read_entry(text) if text else None
