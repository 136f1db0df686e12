from pathlib import Path

import pytest

import parapet

HERE = Path(__file__).parent
EXAMPLES = HERE.parent.parent / "examples"


@pytest.fixture(scope="session")
def retry():
    """At worst there are T // D attempts up to time T, and at best T // 2."""
    return parapet.Model.from_file(HERE / "retry.nm")


@pytest.fixture(scope="session")
def retransmission():
    return parapet.Model.from_file(*(EXAMPLES / "retransmission" / f"retransmission.{end}" for end in ("nm", "props")))


@pytest.fixture(scope="session")
def endless():
    """It has more states than any memory holds, so only a limit ends a question about it."""
    counters = "".join(
        f"module m{i} x{i} : [0..9]; [] x{i}<9 -> p : (x{i}'=x{i}+1) + 1-p : (x{i}'=0); endmodule\n" for i in range(14)
    )
    goal = " & ".join(f"x{i}=9" for i in range(14))
    return parapet.Model.from_text(f"mdp const double p;\n{counters}", f"Pmax>=0.5 [ F<=500 {goal} ]")
