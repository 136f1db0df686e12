"""Runs the library's work in another thread, so that the caller's can take Ctrl-C and show the progress."""

import logging
import os
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, TypeVar

from parapet import _native
from parapet.errors import UndecidedError

T = TypeVar("T")

SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_BEFORE_BAR = 1.0
_MOST_QUERIES_AT_ONCE = 1024

logger = logging.getLogger("parapet")


def _start_threads() -> None:
    """Threads are used again, since FLINT and isl keep memory for each. A forked process has none of its parent's."""
    global _threads
    _threads = ThreadPoolExecutor(_MOST_QUERIES_AT_ONCE, "parapet")


_threads: ThreadPoolExecutor
_start_threads()
os.register_at_fork(after_in_child=_start_threads)


def run_watched(work: Callable[[], T], watch: _native.Watch, look: Callable[[], None]) -> T:
    """What `work` gives, which heeds `watch`. Meanwhile, `look` is called now and then.

    The first Ctrl-C cancels the work, which then gives what it has. If it has nothing, or at a second Ctrl-C,
    KeyboardInterrupt is raised.
    """
    future = _threads.submit(work)

    def await_end() -> None:
        while wait([future], SECONDS_BETWEEN_LOOKS).not_done:
            look()

    try:
        await_end()
    except KeyboardInterrupt:
        watch.cancel()
        await_end()
        if isinstance(future.exception(), UndecidedError):
            raise
    except BaseException:
        watch.cancel()
        raise
    return future.result()


class Display:
    """Shows the user what a Watch has gathered: the notes, the log of `verbose`, and a bar."""

    def __init__(self, watch: _native.Watch, title: str, *, progress: bool) -> None:
        self._watch = watch
        self._title = title
        self._bar_is_due = time.monotonic() + _SECONDS_BEFORE_BAR if progress else float("inf")
        self._bar: Any = None
        self._noted: set[str] = set()

    def run(self, work: Callable[[], T]) -> T:
        try:
            return run_watched(work, self._watch, self._update)
        finally:
            if self._bar is not None:
                self._bar.close()
                self._bar = None
            self._tell()

    def note(self, text: str) -> None:
        if text not in self._noted:
            self._noted.add(text)
            self._clear_bar()
            logger.warning("note: %s", text)

    def _clear_bar(self) -> None:
        if self._bar is not None:
            self._bar.clear()

    def _tell(self) -> None:
        for line in self._watch.take_log():
            self._clear_bar()
            print(line, file=sys.stderr)
        for text in self._watch.take_notes():
            self.note(text)

    def _update(self) -> None:
        self._tell()
        if time.monotonic() < self._bar_is_due:
            return
        if self._bar is None:
            self._bar = self._new_bar()
        share, text = self._watch.progress()
        self._bar.bar_format = (
            "{desc}: " + ("" if share is None else "{percentage:3.0f}%|{bar}| ") + "{elapsed}{postfix}"
        )
        self._bar.n = share or 0
        self._bar.set_postfix_str(text)

    def _new_bar(self) -> object:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "IProgress not found")  # A notebook without widgets gets a bar of text.
            from tqdm.auto import tqdm
        return tqdm(desc=self._title, total=1, leave=False, bar_format="{desc}")
