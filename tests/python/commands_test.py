"""Each command and option, against closed forms."""

import json
import math
from fractions import Fraction

import pytest

import parapet

WORST = "Pmin=? [ F<=9 sent ]"
IN_TIME = "P>=0.87 [ F<=9 sent ]"
HALF = {"p": 0.5, "D": 3}


def test_a_value_is_a_fraction(retry):
    answer = retry.value(WORST, const=HALF)
    assert (answer.value, answer.approx, answer.status, answer.verdict) == (Fraction(7, 8), 0.875, 0, "holds")
    assert answer.constants == {"p": Fraction(1, 2), "D": 3}


@pytest.mark.parametrize("tenth", [0.1, 1e-1, "0.1", "1/10", Fraction(1, 10)])
def test_a_float_means_its_shortest_decimal(retry, tenth):
    assert retry.value(WORST, const={"p": tenth, "D": 9}).value == Fraction(1, 10)


def test_numbers_may_be_longer_than_python_converts(retry):
    p = Fraction(1, 3**10000)
    assert retry.value(WORST, const={"p": p, "D": 4}).value == 1 - (1 - p) ** 2


def test_an_infinite_expectation_is_inf(retry):
    assert retry.value("Tmax=? [ F sent ]", const={"p": 0, "D": 3}).value == math.inf
    assert retry.value("Tmax=? [ F sent ]", const=HALF).value == 6


def test_precision_gives_bounds(retry):
    answer = retry.value(WORST, const=HALF, precision=1e-9)
    assert answer.value is None
    assert answer.lower <= Fraction(7, 8) <= answer.upper <= answer.lower + Fraction(1, 10**9)


def test_a_sweep_is_a_sequence_of_results(retry):
    sweep = retry.value(WORST, const={"p": 0.5, "D": range(2, 10, 2)})
    assert [(one.constants["D"], one.value) for one in sweep] == [
        (d, 1 - Fraction(1, 2 ** (9 // d))) for d in (2, 4, 6, 8)
    ]
    assert sweep[-1].constants["D"] == sweep[1:][2].constants["D"] == 8
    with pytest.raises(parapet.InputError, match="4 results"):
        _ = sweep.value


def test_a_property_is_named_by_text_name_or_number(retransmission):
    for prop in (None, "in_time", 1, ['P>=0.99 [ F<=40 "delivered" ]']):
        assert retransmission.check(prop, region={"loss": (None, 0.2), "timeout": (3, 12)}).verdict == "holds"


def test_a_failure_has_a_witness_that_can_be_fixed(retry):
    answer = retry.check(IN_TIME, region="0.5<=p<=0.9, 2<=D<=5")
    p, d = answer.witness["p"], answer.witness["D"]
    assert (answer.verdict, answer.status) == ("fails", 1)
    assert answer.value == 1 - (1 - p) ** (9 // d) < Fraction(87, 100)
    assert retry.value(WORST, const=answer.witness).value == answer.value


def test_neither_an_answer_nor_a_verdict_has_a_truth_value(retry):
    answer = retry.check(IN_TIME, const=HALF)
    for thing in (answer, answer.verdict):
        with pytest.raises(TypeError, match="no truth value"):
            bool(thing)


def test_exists_with_forall(retry):
    answer = retry.check(IN_TIME, region="0.5<=p<=0.9, 3<=D<=9", exists=True, forall="p")
    assert (answer.verdict, answer.witness) == ("holds", {"D": 3})


def test_a_witness_may_be_a_root_or_a_truth_value():
    model = parapet.Model.from_text(
        "dtmc const double p; const bool on;"
        "module m s : [0..2]; [] s=0 & on -> p*p : (s'=1) + 1-p*p : (s'=2); endmodule"
    )
    witness = model.check("P>=0.5 [ F s=1 ]", region="2*p*p<=1", exists=True).witness
    assert witness["on"] is True
    assert 2 * witness["p"].lower ** 2 < 1 < 2 * witness["p"].upper ** 2


@pytest.mark.parametrize("options", [{}, {"boxes": True, "coverage": 0.95}, {"engine": "digital"}])
def test_a_map_has_the_verdict_of_each_point(retry, options):
    where = retry.synth(IN_TIME, region="0.1<=p<=0.9, 2<=D<=5", **options)
    assert where.finished
    grid = [(Fraction(i, 20), d) for i in range(2, 19) for d in range(2, 6)]
    decided = [(p, d) for p, d in grid if where.at(p=p, D=d) != "unknown"]
    assert len(decided) >= 0.8 * len(grid)
    for p, d in decided:
        assert (where.at(p=p, D=d) == "holds") == (1 - (1 - p) ** (9 // d) >= Fraction(87, 100))


def test_a_function_is_evaluated_exactly(retry):
    function = retry.value(WORST, region="0.1<=p<=0.9, 1<=D<=5")
    assert function.at(p=0.1, D=3) == Fraction(271, 1000)
    assert function.at(p=0.1, D=1) is None  # Time stops before an attempt can end.
    for point, complaint in (
        ({"p": 0.95, "D": 3}, "outside"),
        ({"p": 0.5}, "a value for p, D"),
        ({"p": 0.5, "D": 2.5}, "int D"),
    ):
        with pytest.raises(parapet.InputError, match=complaint):
            function.at(**point)


def test_optimize(retry):
    best = retry.optimize(WORST, maximize=True, region="0.1<=p<=0.5, 2<=D<=5")
    assert (best.lower, best.upper, best.attained) == (Fraction(15, 16), Fraction(15, 16), True)
    assert best.witness == {"p": Fraction(1, 2), "D": 2}
    slowest = retry.optimize(IN_TIME, maximize=True, objective="D", forall=["p"], region="0.5<=p<=0.9, 2<=D<=20")
    assert slowest.value == 3
    assert retry.optimize(IN_TIME, minimize=True, objective="D", const={"p": 0.1}, region="2<=D<=9").verdict == "fails"


def test_info(retry):
    info = retry.info()
    assert (info.type, info.size["clocks"], info.engines["backwards"]) == ("pta", 1, None)
    assert info.parameters["p"] == parapet.Parameter("p", "probability", "double", 0, 1)
    assert info.parameters["D"] == parapet.Parameter("D", "upper", "int", 0, None)


def test_an_exported_model_has_the_same_value(retry, tmp_path):
    text = retry.export(WORST, format="prism", const={"D": 3}, output=tmp_path / "m.nm")
    assert text == (tmp_path / "m.nm").read_text()
    assert parapet.Model.from_text(text).info().parameters.keys() == {"p"}


def test_allow_timelocks(retry):
    question = {"prop": "Pmax=? [ F sent ]", "const": {"p": 0.5, "D": 1}}
    assert retry.value(**question).verdict == "ill-formed"
    assert retry.value(**question, allow_timelocks=True).value == 0


def test_a_refused_property_does_not_stop_the_others(retry):
    good, bad = retry.value([WORST, "Pmin=? [ F lost ]"], const=HALF)
    assert (good.value, good.error) == (Fraction(7, 8), None)
    assert "lost" in bad.error
    with pytest.raises(parapet.InputError, match="lost"):
        _ = bad.value


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"prop": "P>=0.5 [ F lost ]"}, "lost"),
        ({"region": "p>2, p<1"}, "region is empty"),
        ({"const": {"p": math.nan}}, "no finite number"),
        ({"const": {"p": [0.1, 0.5]}}, "to sweep p"),
        ({"region": {"p": 0.5}}, "is a pair"),
        ({"region": "p<=\0"}, "no text"),
        ({"engine": "magic"}, "one of auto"),
        ({"time_limit": -1}, "positive number"),
        ({"regoin": "p<1"}, "region"),
        ({"boxes": True}, "does not apply to check"),
        ({"tasks": 4}, "needs a client"),
    ],
)
def test_bad_input_raises(retry, options, complaint):
    with pytest.raises(parapet.InputError, match=complaint):
        retry.check(**{"prop": IN_TIME} | options)


def test_an_error_in_a_model_names_its_place(tmp_path):
    (tmp_path / "bad.nm").write_text("pta\nmodule m\n  s : [0..1] init;\nendmodule\n")
    with pytest.raises(parapet.InputError, match=r"bad\.nm:3:18: error"):
        parapet.Model.from_file(tmp_path / "bad.nm")
    with pytest.raises(parapet.InputError, match="missing"):
        parapet.Model.from_file(tmp_path / "missing.nm")


def test_files_are_written(retry, tmp_path):
    paths = {key: tmp_path / key for key in ("csv", "plot", "report", "certificate", "strategy")}
    answer = retry.check(IN_TIME, region="0.5<=p<=0.9, 2<=D<=5", **paths)
    assert paths["csv"].read_text() == answer.to_csv()
    assert paths["plot"].read_text() == answer.to_svg()
    assert f"parapet-verify {paths['certificate']}" in paths["report"].read_text()
    assert paths["strategy"].read_text() == answer.strategy()
    assert json.loads(paths["certificate"].read_text())["verdict"] == "fails"


def test_paths_are_checked_before_the_work(endless, tmp_path):
    with pytest.raises(parapet.InputError, match="nowhere"):
        endless.check(csv=tmp_path / "nowhere" / "table.csv")


def test_a_certificate_proves_its_claim_and_no_other(retry):
    proof = retry.check(IN_TIME, region="0.5<=p<=0.9, 2<=D<=3").certificate()
    assert parapet.verify(proof, expect="holds", command="check", prop=IN_TIME, region="0.5<=p<=0.9, 2<=D<=3").valid
    assert not parapet.verify(proof, expect="fails")
    forged = parapet.verify(json.dumps(json.loads(proof) | {"property": "P>=0.88 [ F<=9 sent ]"}))
    assert (forged.valid, forged.status) == (False, 1)
    with pytest.raises(parapet.InputError):
        parapet.verify("{}")


def test_one_result_of_a_sweep_can_be_certified(retry):
    sweep = retry.check(["P>=0.1 [ F<=9 sent ]", IN_TIME], const={"p": 0.5, "D": range(3, 5)})
    assert parapet.verify(
        sweep[3].certificate(), expect="fails", command="check", prop=IN_TIME, const="p=1/2,D=4"
    ).valid
