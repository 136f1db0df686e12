"""Queries on a Dask cluster on loopback, against closed forms."""

import itertools
import os
import signal
from fractions import Fraction

import pytest
from distributed import Client, LocalCluster

import parapet
from parapet import _cluster

WORST = "Pmin=? [ F<=9 sent ]"
IN_TIME = "P>=0.87 [ F<=9 sent ]"
REGION = "0.1<=p<=0.9, 1<=D<=5"
GRID = list(itertools.product((Fraction(i, 40) for i in range(4, 37)), range(1, 6)))


def true_verdict(p, delay):
    if delay < 2:
        return "ill-formed"
    return "holds" if 1 - (1 - p) ** (9 // delay) >= Fraction(87, 100) else "fails"


@pytest.fixture(scope="module")
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**settings, scheduler_kwargs={"dashboard": False}) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def submitted(client, monkeypatch):
    """The tasks that the test gives the cluster."""
    tasks, submit = [], client.submit

    def record(function, task, **options):
        tasks.append(task)
        return submit(function, task, **options)

    monkeypatch.setattr(client, "submit", record)
    return tasks


@pytest.fixture(params=["in one round", "in several rounds"])
def rounds(request, monkeypatch):
    if request.param == "in several rounds":
        monkeypatch.setattr(_cluster, "FIRST_WORK", 10_000)


def test_an_exact_map_is_merged(retry, client, submitted, rounds):
    where = retry.synth(IN_TIME, region=REGION, client=client)
    assert len(submitted) >= 16
    assert (where.finished, where.coverage, len(where.cells)) == (True, 1, 3)
    assert [where.at(p=p, D=d) for p, d in GRID] == [true_verdict(p, d) for p, d in GRID]
    assert all(true_verdict(cell.witness["p"], cell.witness["D"]) == cell.verdict for cell in where.cells)
    assert where.region == retry.synth(IN_TIME, region=REGION).region


def test_boxes_are_merged_and_certified(retry, client, rounds):
    where = retry.synth(IN_TIME, region=REGION, boxes=True, coverage=0.95, client=client)
    assert where.finished
    assert 0.95 <= where.coverage < 1
    assert all(where.at(p=p, D=d) in ("unknown", true_verdict(p, d)) for p, d in GRID)
    assert parapet.verify(where.certificate()).valid


def test_unfinished_pieces_are_split_again(retry, client, submitted, monkeypatch):
    """Pieces that are empty finish in any round, and make room."""
    monkeypatch.setattr(_cluster, "FIRST_WORK", 10_000)
    retry.synth(IN_TIME, const={"D": 3}, region="p<=0.01 | p>=0.49 & p<=0.5 | p>=0.99", client=client, tasks=8)
    first, later = ({task.query.native.region for task in tasks} for tasks in (submitted[:8], submitted[8:]))
    assert later - first


def test_the_answer_does_not_depend_on_the_order_of_the_tasks(retry, client, rounds):
    answers = {retry.check(IN_TIME, region="0.1<=p<=0.9, 2<=D<=9", client=client).to_json() for _ in range(3)}
    assert len(answers) == 1


@pytest.mark.parametrize(
    ("region", "exists", "verdict"),
    [
        ("0.5<=p<=0.9, 2<=D<=3", False, "holds"),
        ("0.5<=p<=0.9, 2<=D<=9", False, "fails"),
        ("0.5<=p<=0.9, D>=2", False, "fails"),
        ("0.1<=p<=0.9, 1<=D<=9", False, "ill-formed"),
        ("0.1<=p<=1.01, 2<=D<=3", False, "ill-formed"),  # The fault is in the last piece, and the first one fails.
        ("0.1<=p<=0.41, 1<=D<=9", True, "holds"),
        ("0.1<=p<=0.39, 1<=D<=9", True, "fails"),
        ("0.1<=p<=0.9, D<=1", True, "ill-formed"),
    ],
)
def test_check(retry, client, rounds, region, exists, verdict):
    answer = retry.check(IN_TIME, region=region, exists=exists, client=client)
    assert answer.verdict == verdict
    if answer.witness and answer.witness["p"] <= 1:
        assert true_verdict(answer.witness["p"], answer.witness["D"]) == verdict
    assert parapet.verify(answer.certificate(), expect=verdict).valid


def test_a_counterexample_cancels_the_rest(retry, client, submitted):
    assert retry.check(IN_TIME, region="0.1<=p<=0.9, 2<=D<=65", client=client).witness["D"] <= 5
    assert not any(task.only_well_formedness for task in submitted[:16])
    assert {task.only_well_formedness for task in submitted[16:]} == {True}


def test_optimize(retry, client, rounds):
    best = retry.optimize(WORST, minimize=True, region="0.25<=p<=0.9, 1<=D<=9", client=client)
    assert (best.lower, best.upper, best.attained) == (Fraction(1, 4), Fraction(1, 4), True)
    assert best.witness == {"p": Fraction(1, 4), "D": 5}
    ties = retry.synth("P>=0 [ F sent ]", region=f"2<=D<=9, {best.where}")
    assert (ties.parameters["D"].lower, ties.parameters["D"].upper) == (5, 9)
    assert any("ill-formed" in note for note in best.notes)
    assert parapet.verify(best.certificate()).valid


def test_optimize_a_parameter(retry, client, rounds):
    least = retry.optimize("P>=0.75 [ F<=9 sent ]", minimize=True, objective="p", region="4<=D<=9", client=client)
    assert least.lower <= Fraction(1, 2) <= least.upper <= least.lower + Fraction(1, 10**6)
    slowest = retry.optimize(
        IN_TIME, maximize=True, objective="D", forall="p", region="0.5<=p<=0.9, D>=2", client=client
    )
    assert (slowest.value, slowest.verdict) == (3, "holds")
    assert (
        retry.optimize(IN_TIME, minimize=True, objective="D", region="p<=0.1, 2<=D<=9", client=client).verdict
        == "fails"
    )


def test_an_optimum_that_is_not_attained(retry, client):
    best = retry.optimize(WORST, maximize=True, region="0.1<=p<0.5, 2<=D<=5", client=client)
    assert (best.upper, best.attained) == (Fraction(15, 16), False)
    endless = retry.optimize("P>=0 [ F<=9 sent ]", maximize=True, objective="D", region="D>=2", client=client)
    assert (endless.upper, endless.attained, endless.verdict) == (None, False, "holds")


def test_a_sweep_is_that_of_one_process(retry, client, submitted):
    question = {"prop": [WORST, "Pmin=? [ F lost ]"], "const": {"p": 0.5, "D": range(1, 10)}}
    shared, alone = retry.value(**question, client=client), retry.value(**question)
    assert len(submitted) == 18
    assert [(one.value, one.verdict) for one in shared[:9]] == [(one.value, one.verdict) for one in alone[:9]]
    assert all("lost" in one.error for one in shared[9:])


def test_a_short_sweep_has_its_regions_cut(retry, client, submitted):
    maps = retry.synth(IN_TIME, const={"D": range(2, 5)}, region="0.1<=p<=0.9", client=client)
    assert len(submitted) == 16
    assert [where.at(p=0.5) for where in maps] == ["holds", "holds", "fails"]


def test_bad_input_raises(retry, client):
    for question, complaint in (({"prop": WORST}, "threshold"), ({"prop": IN_TIME, "region": "p>1, p<0"}, "empty")):
        with pytest.raises(parapet.InputError, match=complaint):
            retry.synth(**question, client=client)


def test_a_time_limit_ends_the_tasks(endless, client):
    where = endless.synth(time_limit=0.5, client=client, progress=False)
    assert (where.status, where.finished) == (3, False)
    assert "time limit" in where.cells[-1].reason


def test_a_worker_that_dies_loses_nothing(retry, client, monkeypatch, tmp_path):
    """The worker that takes the fifth task is killed in the middle of it. It is one that this file has started."""
    submit, run_task, count, mark = client.submit, _cluster.run_task, itertools.count(1), tmp_path / "killed"

    def die_once(task):
        if not mark.exists():
            mark.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return run_task(task)

    def submit_fatally(function, task, **options):
        return submit(die_once if next(count) == 5 else function, task, **options)

    workers = client.run(os.getpid).values()
    monkeypatch.setattr(client, "submit", submit_fatally)
    where = retry.synth(IN_TIME, region=REGION, client=client)
    assert int(mark.read_text()) in workers
    assert where.finished
    assert [where.at(p=p, D=d) for p, d in GRID] == [true_verdict(p, d) for p, d in GRID]
