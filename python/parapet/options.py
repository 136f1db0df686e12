"""The keywords of the commands, and their translation into the arguments of the program, whose parser checks them."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from parapet._numbers import Numeric, spell
from parapet.errors import InputError

if TYPE_CHECKING:
    from distributed import Client

Path: TypeAlias = str | os.PathLike[str]
Texts: TypeAlias = str | Iterable[str]
Properties: TypeAlias = str | int | Iterable[str | int]
"""Texts of properties, or their names or numbers in the properties file, counted from 1."""
Constants: TypeAlias = Texts | Mapping[str, Numeric | range]
Region: TypeAlias = Texts | Mapping[str, tuple[Numeric | None, Numeric | None]]


class Limits(TypedDict, total=False):
    """How any work is limited and shown."""

    time_limit: Numeric | None
    """Seconds, after which the answer is what is proved so far."""
    memory_limit: int | None
    """Likewise, MiB by which the process may grow."""
    threads: int | None
    """By default the cores at hand, and one for each task on a cluster."""
    verbose: bool
    """Logs the size and time of each stage to standard error."""
    progress: bool
    """Whether work that takes over a second shows a bar. It does by default."""


class Question(Limits, total=False):
    """The keywords of every command."""

    const: Constants | None
    """Fixes constants, as in `{"p": 0.5, "D": 3}` or `"p=0.5, D=3"`. A `range` or `"0.1:0.1:0.9"` sweeps."""
    region: Region | None
    """The valuations, as in `"0.1<=p<=0.9, CD<=TO"`, `"@FILE"` or `{"p": (0.1, 0.9), "D": (2, None)}`."""
    allow_timelocks: bool
    """Counts a state where time stops as a dead end. For Pmax only."""
    engine: Literal["auto", "backwards", "digital"]
    solver: Literal["auto", "z3", "cvc5", "both"]
    method: Literal["auto", "smt"]


class Answering(Question, total=False):
    """The keywords of every command but `info` and `export`."""

    client: "Client | None"
    """Works the answer out on this Dask cluster."""
    tasks: int | None
    """Into how many pieces the work is split there. By default four for each of its threads, and at least 16."""
    csv: Path | None
    """Writes the answer as a table."""
    plot: Path | None
    """Writes its picture, as SVG."""
    report: Path | None
    """Writes a page of HTML with the question, the verdicts, the picture, the run and the model."""
    certificate: Path | None
    """Writes a proof for `verify`."""


OUTPUTS = ("csv", "plot", "report", "strategy", "certificate", "output")
_FLAGS = ("allow_timelocks", "boxes", "exists", "maximize", "minimize", "trace", "verbose")


def to_arguments(options: Mapping[str, Any]) -> list[str]:
    """The arguments for the keywords, in their order. One that is None is left out."""
    arguments = []
    for keyword, value in options.items():
        option = "--" + keyword.replace("_", "-")
        if keyword in _FLAGS:
            arguments += [option] if value else []
        elif value is not None:
            for text in _texts(keyword, value):
                arguments += [option, _checked(keyword, text)]
    return arguments


def _texts(keyword: str, value: object) -> Iterator[str]:
    if isinstance(value, os.PathLike):
        yield ("@" if keyword == "region" else "") + os.fspath(value)
    elif isinstance(value, Mapping) and keyword == "const":
        yield from (f"{name}={_setting(name, setting)}" for name, setting in value.items())
    elif isinstance(value, Mapping) and keyword == "region":
        yield from (item for name, ends in value.items() for item in _range(name, ends))
    elif isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        for item in value:
            yield from _texts(keyword, item)
    else:
        yield spell(value)


def _setting(name: str, setting: object) -> str:
    if isinstance(setting, range) and setting:
        return f"{setting[0]}:{setting.step}:{setting[-1]}"
    if isinstance(setting, Iterable) and not isinstance(setting, str):
        raise InputError(f"to sweep {name}, give a range that is not empty, or a text such as '0.1:0.1:0.9'")
    return spell(setting)


def _range(name: str, ends: object) -> Iterator[str]:
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise InputError(f"the range of {name} is a pair, such as (0.1, 0.9) or (2, None), and not {ends!r}")
    yield from (
        f"{name}{relation}{spell(end)}" for relation, end in zip((">=", "<="), ends, strict=True) if end is not None
    )


def _checked(keyword: str, text: str) -> str:
    if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in text):
        raise InputError(f"{keyword} has a character that is no text: {text!r}")
    return text
