"""Works a query out on a Dask cluster.

The results of a sweep, and the pieces of each region, become tasks. Dask decides where and when they run, and runs them
again if their worker dies. The tasks of a round may each do a certain amount of counted work. Those that have not
finished are split until there are enough pieces again, and the next round allows more work. So the answer depends on
the number of tasks, but not on the speed of any worker.
"""

import queue
import time
import uuid
from collections import deque
from dataclasses import dataclass

from distributed import Client, Event, Future, KilledWorker, get_worker

from parapet import _native
from parapet._division import Division, Piece
from parapet._query import Query
from parapet._waiting import SECONDS_BETWEEN_LOOKS, logger, run_watched
from parapet.errors import InputError

FIRST_WORK = 10_000_000_000
"""What a task of the first round may do, in units of roughly a nanosecond."""
_GROWTH = 8
"""From round to round. The work of a task that is stopped is lost, so rounds must be few."""
_TASKS_PER_THREAD = 4
_LEAST_TASKS = 16
_SECONDS_OF_GRACE = 3
"""After a limit or Ctrl-C, tasks have so long to send what they have proved."""


@dataclass(frozen=True)
class Task:
    query: Query
    only_well_formedness: bool
    work: int | None
    deadline: float | None
    """Of the user's time limit, as `time.time` counts."""
    wanted: str
    """The name of an Event that is set until the user ends the query."""


Outcome = tuple[Query, bool]
"""The answered query of a task, and whether it has run out of work."""


def run_task(task: Task) -> Outcome:
    """Runs on a worker."""
    worker, wanted = get_worker(), Event(task.wanted)
    state = worker.state.tasks.get(worker.get_current_task())
    watch = _native.Watch(task.work)

    def look() -> None:
        # Dask cannot stop a task that runs. It only marks it.
        if state is None or state.state == "cancelled" or not wanted.is_set():
            watch.cancel()

    look()
    seconds = None if task.deadline is None else max(0.0, task.deadline - time.time())
    native = task.query.native.as_task(seconds, task.only_well_formedness)
    return task.query.with_native(run_watched(lambda: native.answered(watch), watch, look)), watch.is_exhausted


def answer_on_cluster(query: Query, client: Client, tasks: int | None, watch: _native.Watch) -> _native.Query:
    if not isinstance(client, Client) or client.asynchronous:
        raise InputError(f"client needs a distributed.Client that is not asynchronous, and not {client!r}")
    tasks = tasks or max(_LEAST_TASKS, _TASKS_PER_THREAD * sum(client.nthreads().values()))
    singles = [query.with_native(single) for single in query.native.singles()]
    cuts_regions = query.command in ("check", "synth", "optimize") and len(singles) < tasks
    divisions = [Division.of_region(single, watch) if cuts_regions else Division(single) for single in singles]
    _Rounds(query, client, watch, divisions).run(tasks)
    return query.native.gathered([division.merged(watch) for division in divisions])


class _Rounds:
    def __init__(self, query: Query, client: Client, watch: _native.Watch, divisions: list[Division]) -> None:
        self._client = client
        self._watch = watch
        self._divisions = divisions
        self._name = f"parapet-{query.command}"
        self._wanted = Event(f"{self._name}-{uuid.uuid4().hex}", client)
        seconds = watch.seconds_left(query.native)
        self._deadline = None if seconds is None else time.time() + seconds
        self._stopped_at: float | None = None
        self._running: dict[Piece, Future[Outcome]] = {}
        self._ended: queue.SimpleQueue[tuple[Division, Piece, Future[Outcome]]] = queue.SimpleQueue()

    def run(self, tasks: int) -> None:
        self._wanted.set()
        try:
            work = FIRST_WORK
            while self._open_pieces() and not self._is_stopped():
                self._split_into(tasks)
                for order, (division, piece) in enumerate(self._open_pieces()):
                    self._submit(division, piece, work, order)
                self._collect()
                for division in self._divisions:
                    division.end_round()
                work *= _GROWTH
        finally:
            self._cancel(list(self._running))
            self._wanted.clear()

    def _open_pieces(self) -> list[tuple[Division, Piece]]:
        return [(division, piece) for division in self._divisions for piece in division.open_pieces()]

    def _split_into(self, tasks: int) -> None:
        """Halves the largest open pieces until there are so many."""
        waiting = deque(sorted(self._open_pieces(), key=lambda entry: len(entry[1].box.formulas)))
        count = len(waiting)
        while waiting and count < tasks:
            division, piece = waiting.popleft()
            halves = division.split(piece)
            waiting.extend((division, half) for half in halves)
            count += bool(halves)

    def _submit(self, division: Division, piece: Piece, work: int, order: int) -> None:
        limit = work if division.gains_by_a_pause(piece) else None
        task = Task(division.query_for(piece), division.only_well_formedness, limit, self._deadline, self._wanted.name)
        future = self._client.submit(run_task, task, key=f"{self._name}-{uuid.uuid4().hex}", priority=-order)
        self._running[piece] = future
        future.add_done_callback(lambda _: self._ended.put((division, piece, future)))

    def _collect(self) -> None:
        while self._running and not self._is_overdue():
            self._show_progress()
            try:
                division, piece, future = self._ended.get(timeout=SECONDS_BETWEEN_LOOKS)
            except queue.Empty:
                continue
            if self._running.get(piece) is future:
                self._receive(piece, self._running.pop(piece))
                self._cancel(division.needless_after(piece))
        self._cancel(list(self._running))

    def _receive(self, piece: Piece, future: Future[Outcome]) -> None:
        try:
            answered, is_exhausted = future.result()
        except KilledWorker:
            logger.warning("note: a piece stays unknown, since each worker that took it died; try memory_limit")
            piece.is_open = False
        else:
            piece.answered = answered.native
            piece.is_open = is_exhausted

    def _cancel(self, pieces: list[Piece]) -> None:
        if futures := [self._running.pop(piece) for piece in pieces if piece in self._running]:
            self._client.cancel(futures)

    def _is_stopped(self) -> bool:
        if self._stopped_at is None:
            if self._watch.is_cancelled:
                self._wanted.clear()
            if self._watch.is_cancelled or (self._deadline is not None and time.time() >= self._deadline):
                self._stopped_at = time.monotonic()
        return self._stopped_at is not None

    def _is_overdue(self) -> bool:
        return self._is_stopped() and time.monotonic() > (self._stopped_at or 0) + _SECONDS_OF_GRACE

    def _show_progress(self) -> None:
        pieces = [piece for division in self._divisions for piece in division.pieces]
        done = [piece for piece in pieces if not piece.is_open]
        share = sum(0.5 ** len(piece.box.formulas) for piece in done) / len(self._divisions)
        self._watch.set_progress(share, f"{len(done)} of {len(pieces)} pieces")
