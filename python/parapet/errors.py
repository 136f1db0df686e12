"""The exceptions, one for each exit status with which the program gives no answer."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from parapet.answer import Answer


class Error(Exception):
    """The base of Parapet's exceptions."""

    answer: "Answer | None" = None
    """The answer, if the question was answered and only one of its files could not be written."""


class InputError(Error, ValueError):
    """Bad input, or a feature that is not supported. The message names the place and the cause."""


class UndecidedError(Error):
    """Work that has no partial answer was not finished, as when a limit ends the search for a certificate."""


class InternalError(Error):
    """A fault in Parapet, or solvers that disagree."""


def from_status(status: int, message: str) -> Error:
    """The exception that stands for an exit status and the message that goes with it."""
    kind = {2: InputError, 3: UndecidedError}.get(status, InternalError)
    return kind(message.strip().removeprefix("error: "))
