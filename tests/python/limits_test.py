"""Limits, Ctrl-C, threads and progress. The questions here never end by themselves, so no test races against them."""

import io
import multiprocessing
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import parapet


class InterruptingTerminal(io.StringIO):
    """Presses Ctrl-C once it is shown a bar."""

    def write(self, text):
        if "synth" in text and "synth" not in self.getvalue():
            super().write(text)
            os.kill(os.getpid(), signal.SIGINT)
        return super().write(text)


def test_ctrl_c_gives_what_is_proved(endless, monkeypatch):
    """The bar is drawn by Python while the query runs, so this also shows that the query releases the GIL."""
    monkeypatch.setattr("sys.stderr", InterruptingTerminal())
    where = endless.synth(threads=1)
    assert (where.status, where.finished, where.cells[-1].reason) == (3, False, "interrupted")


def test_a_time_limit_gives_unknown(endless):
    answer = endless.check(time_limit=0.2, progress=False)
    assert (answer.verdict, answer.status) == ("unknown", 3)
    assert "time limit" in answer.reason


def test_a_memory_limit_leaves_the_interpreter_working(endless, retry):
    answer = endless.value(const={"p": 0.5}, memory_limit=20, progress=False)
    assert (answer.verdict, answer.value) == ("unknown", None)
    assert "memory limit" in answer.reason
    assert retry.value("Pmin=? [ F<=9 sent ]", const="p=0.5, D=3", memory_limit=500).value == Fraction(7, 8)


def test_work_with_no_partial_answer_raises_at_a_limit(endless):
    with pytest.raises(parapet.UndecidedError, match="time limit"):
        endless.export(format="dot", time_limit=0.1)


def worst_chance(model, delay):
    return model.value("Pmin=? [ F<=9 sent ]", const={"p": 0.5, "D": delay}).value


def test_a_model_is_shared_among_threads(retry):
    with ThreadPoolExecutor(4) as pool:
        values = list(pool.map(worst_chance, [retry] * 8, range(2, 10)))
    assert values == [1 - Fraction(1, 2 ** (9 // delay)) for delay in range(2, 10)]


def test_a_forked_process_can_ask(retry):
    assert worst_chance(retry, 4) == Fraction(3, 4)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(worst_chance, (retry, 3)) == Fraction(7, 8)


def test_notes_and_the_log_are_shown(retry, caplog, capsys):
    answer = retry.optimize("P>=0.5 [ F<=9 sent ]", maximize=True, region="p<=0.5, 2<=D<=3", verbose=True)
    assert "threshold is ignored" in answer.notes[0]
    assert caplog.messages.count("note: " + answer.notes[0]) == 1
    assert "question: " in capsys.readouterr().err
