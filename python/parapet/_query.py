"""The native model and query, with what it takes to make them again in another process."""

import functools
from dataclasses import dataclass, replace
from typing import Any, Self

from parapet import _native
from parapet.errors import InputError


@dataclass(frozen=True)
class Source:
    """A model that has been read. It is pickled as its texts."""

    native: _native.Model
    paths: tuple[str, ...]
    """Of the files that it was read from."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _read_again, (self.native.texts(), self.paths)


@functools.lru_cache(maxsize=4)
def _read_again(texts: tuple[bytes, bytes], paths: tuple[str, ...]) -> Source:
    """A worker gets the same model with each task, and reads it once."""
    return Source(_native.Model.from_text(*texts, _native.Watch()), paths)


@dataclass(frozen=True)
class Query:
    """A command on a model, with its results once it is answered."""

    source: Source
    native: _native.Query

    @property
    def command(self) -> str:
        return self.native.arguments[0]

    def with_native(self, native: _native.Query) -> Self:
        return replace(self, native=native)

    def __reduce__(self) -> tuple[Any, ...]:
        native = self.native
        return _restore, (_native.version, self.source, native.arguments, native.region, native.position, native.save())


def _restore(
    version: str, source: Source, arguments: list[str], region: str, position: int | None, results: bytes
) -> Query:
    if version != _native.version:
        raise InputError(f"this was pickled by Parapet {version}, and here is {_native.version}")
    native = _native.Query.read(source.native, arguments, region)
    native.position = position
    native.load(results)
    return Query(source, native)
