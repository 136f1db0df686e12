"""One command, from its keywords to its answer and its files. The steps are those of the program."""

import os
from collections.abc import Callable
from typing import Any, TypeVar

from parapet import _native
from parapet._query import Query, Source
from parapet._waiting import Display
from parapet.answer import Answer
from parapet.errors import Error, InputError
from parapet.options import OUTPUTS, to_arguments

A = TypeVar("A", bound=Answer)


class _Command:
    def __init__(self, source: Source, name: str, options: dict[str, Any]) -> None:
        self.watch = _native.Watch()
        self.display = Display(self.watch, name, progress=options.pop("progress", True))
        self.paths = {key: os.fspath(options[key]) for key in OUTPUTS if options.get(key) is not None}
        # The files are not read again: their names are for the command line that a report shows.
        files = [f"./{path}" if path.startswith("-") else path for path in map(_printable, source.paths)] or ["model"]
        # As with JSON, a value is a fraction however long that is.
        arguments = [name, *files, *to_arguments(options), *([] if name == "export" else ["--json"])]
        self.query = Query(source, _native.Query.read(source.native, arguments))
        self.query.native.check_paths()

    def write(self, key: str, compose: Callable[[], str | None]) -> str | None:
        """Writes what `compose` gives, if that file is asked for, and returns it."""
        if key not in self.paths:
            return None
        text = self.display.run(compose)
        if text is None:
            self.display.note(f"no {key} is written: the answer names no well-formed valuation")
        else:
            _native.write_file(self.paths[key], text)
        return text

    def write_files(self, answered: _native.Query) -> None:
        """The report names the certificate. If there is none, the other files are written all the same."""
        certificate = None
        try:
            certificate = self.write("certificate", lambda: answered.certificate(self.watch))
        finally:
            self.write("csv", answered.csv)
            self.write("plot", answered.svg)
            self.write("report", lambda: answered.html(certificate))
            self.write("strategy", lambda: answered.strategy(self.paths["strategy"].endswith(".dot"), self.watch))


def ask(kind: type[A], source: Source, name: str, /, **options: Any) -> A:  # noqa: ANN401
    client, tasks = options.pop("client", None), options.pop("tasks", None)
    if tasks is not None and (client is None or not isinstance(tasks, int) or tasks < 1):
        raise InputError("tasks needs a client, and a whole number above 0")
    command = _Command(source, name, options)
    query, watch = command.query, command.watch

    def work() -> _native.Query:
        query.native.check_outputs_fit(watch)
        if client is None:
            return query.native.answered(watch)
        from parapet._cluster import answer_on_cluster

        return answer_on_cluster(query, client, tasks, watch)

    answered = command.display.run(work)
    answered.raise_if_all_refused()
    for note in answered.notes():
        command.display.note(note)
    answer = kind(query.with_native(answered))
    try:
        command.write_files(answered)
    except Error as error:
        error.answer = answer
        raise
    return answer


def export(source: Source, /, **options: Any) -> str:  # noqa: ANN401
    command = _Command(source, "export", options)
    text = command.display.run(lambda: command.query.native.export(command.watch))
    command.write("output", lambda: text)
    return text


def _printable(path: str) -> str:
    return os.fsencode(path).decode(errors="replace")
