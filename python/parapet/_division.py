"""The work on one result, divided into pieces of its region: which are still needed, and what they add up to."""

from dataclasses import dataclass
from typing import Self

from parapet import _native
from parapet._boxes import Box, Cutting
from parapet._query import Query
from parapet.answer import Answer


@dataclass(eq=False)
class Piece:
    box: Box
    answered: _native.Query | None = None
    """What its last task gave."""
    is_open: bool = True
    """Whether it needs another task."""

    @property
    def outcome(self) -> str | None:
        return None if self.answered is None else self.answered.outcome()


class Division:
    """The pieces are worked on in rounds. Nothing here depends on the order in which the tasks of a round end."""

    def __init__(self, query: Query, outline: _native.Query | None = None) -> None:
        """`query` has one result. Its region is cut only with an `outline`, which gives the parameters."""
        self.query = query
        self.only_well_formedness = False
        """A `check` has a counterexample. Its verdict is `fails` unless some valuation is ill-formed."""
        self._outline = outline
        self._exists = "--exists" in query.native.arguments
        parameters = [] if outline is None else list(Answer(query.with_native(outline)).parameters.values())
        self.pieces = [Piece(Box.around(parameters, self._cutting()))]

    @classmethod
    def of_region(cls, query: Query, watch: _native.Watch) -> Self:
        outline = query.native.outlined(watch)
        return cls(query, None if outline.outcome() in ("refused", "empty") else outline)

    def open_pieces(self) -> list[Piece]:
        return [piece for piece in self.pieces if piece.is_open]

    def split(self, piece: Piece) -> list[Piece]:
        """Replaces a piece by its halves, if it has any, and returns them."""
        halves = [Piece(box) for box in piece.box.halves()]
        if halves:
            position = self.pieces.index(piece)
            self.pieces[position : position + 1] = halves
        return halves

    def query_for(self, piece: Piece) -> Query:
        formulas = piece.box.formulas
        return self.query.with_native(self.query.native.narrowed(formulas[-1])) if formulas else self.query

    def gains_by_a_pause(self, piece: Piece) -> bool:
        """Whether a task that takes long should stop: it can be split, or another piece may make it needless."""
        return bool(piece.box.halves()) or (len(self.pieces) > 1 and self.query.command != "synth")

    def needless_after(self, piece: Piece) -> list[Piece]:
        """The pieces whose tasks can be cancelled now that this one has ended.

        Earlier ones finish their round, so that the witness is that of the first piece, and not of the quickest.
        """
        return self.pieces[self.pieces.index(piece) + 1 :] if self._is_decisive(piece) else []

    def end_round(self) -> None:
        """Closes the pieces that cannot change the answer any more."""
        decisive = next((piece for piece in self.pieces if self._is_decisive(piece)), None)
        if decisive is not None and decisive.outcome == "fails":
            self._seek_only_faults(decisive)
        elif decisive is not None:
            self.pieces = [decisive]
        elif self.query.command == "optimize":
            self._close_beaten()

    def merged(self, watch: _native.Watch) -> _native.Query:
        """The query with its result. A piece that no task has answered is unknown."""
        kept = [piece for piece in self.pieces if piece.outcome != "empty"] or self.pieces
        parts = [
            self.query_for(piece).native.unanswered(watch) if piece.answered is None else piece.answered
            for piece in kept
        ]
        if self._outline is None:
            return parts[0]
        return self._outline.merged(parts, [(list(piece.box.formulas), piece.box.clock_cuts) for piece in kept])

    def _cutting(self) -> Cutting:
        if self.query.command != "synth":
            return "closed"
        return "disjoint, wide" if "--boxes" in self.query.native.arguments else "disjoint"

    def _is_decisive(self, piece: Piece) -> bool:
        if piece.is_open:
            return False
        if self.query.command != "check" or piece.outcome == "refused":
            return piece.outcome == "refused"
        if self._exists:
            return piece.outcome == "holds"
        return piece.outcome == "ill-formed" or (piece.outcome == "fails" and not self.only_well_formedness)

    def _seek_only_faults(self, counterexample: Piece) -> None:
        """Whether a later piece had ended before it was cancelled is a matter of chance, so its answer is dropped."""
        self.only_well_formedness = True
        position = self.pieces.index(counterexample)
        for piece in self.pieces[position + 1 :] + [one for one in self.pieces[:position] if one.outcome == "unknown"]:
            piece.answered, piece.is_open = None, True

    def _close_beaten(self) -> None:
        ended = [piece.answered for piece in self.pieces if not piece.is_open and piece.answered is not None]
        for piece in self.open_pieces():
            if piece.answered is not None and any(piece.answered.is_beaten_by(winner) for winner in ended):
                piece.is_open = False
