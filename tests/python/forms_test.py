"""Answers as tables, formulas, pictures and pickles."""

import pickle
import subprocess
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pytest
import sympy

import parapet

WORST = "Pmin=? [ F<=9 sent ]"
IN_TIME = "P>=0.87 [ F<=9 sent ]"
REGION = "0.1<=p<=0.9, 2<=D<=5"


def test_json_is_that_of_the_program(retry):
    program, model = Path(parapet.__file__).parent / "bin" / "parapet", Path(__file__).with_name("retry.nm")
    printed = subprocess.check_output(
        [program, "synth", model, "--prop", IN_TIME, "--region", REGION, "--json"], text=True
    )
    assert retry.synth(IN_TIME, region=REGION).to_json() == printed


def test_a_table_has_fractions(retry):
    table = retry.value(WORST, const={"p": numpy.float64(0.5), "D": range(3, 6)}).to_pandas()
    assert list(table["const.D"]) == [3, 4, 5]
    assert list(table["value"]) == [Fraction(7, 8), Fraction(3, 4), Fraction(1, 2)]
    assert table["approx"].sum() == 2.125
    assert list(table["reason"]) == [None] * 3


def test_a_function_in_sympy(retry):
    p, d = sympy.symbols("p D")
    function = retry.value(WORST, region=REGION).to_sympy()
    for delay in range(2, 6):
        assert sympy.expand(function.subs(d, delay) - (1 - (1 - p) ** (9 // delay))) == 0
    assert retry.value(WORST, const="p=0.5, D=3").to_sympy() == sympy.Rational(7, 8)


def test_a_map_in_sympy(retry):
    where = retry.synth(IN_TIME, region=REGION)
    point = {"p": sympy.Rational(3, 5)}
    assert [bool(where.to_sympy().subs(point | {"D": d})) for d in range(1, 7)] == [
        False,
        True,
        True,
        False,
        False,
        False,
    ]
    assert where.to_sympy("fails").subs(point | {"D": 4})


def test_an_answer_draws_itself_if_it_can(retry):
    where = retry.synth(IN_TIME, region=REGION)
    assert ElementTree.fromstring(where._repr_svg_()).tag.endswith("svg")
    assert "<img" in where._repr_html_()
    assert "p<" not in where._repr_html_()
    for plain in (retry.value(WORST, const="p=0.5, D=3"), retry.info()):
        assert plain._repr_svg_() is None
        assert plain._repr_html_().startswith("<pre>")


def test_pickles_need_no_files(tmp_path):
    (tmp_path / "m.nm").write_text(Path(__file__).with_name("retry.nm").read_text())
    (tmp_path / "region").write_text(REGION)
    model = parapet.Model.from_file(tmp_path / "m.nm")
    where = model.synth(IN_TIME, region=tmp_path / "region", boxes=True, coverage=0.9)
    where.at(p=0.5, D=2)
    saved = pickle.dumps((model, where, model.check(IN_TIME, const="p=0.5, D=3:4")[1]))
    for file in tmp_path.iterdir():
        file.unlink()

    model_again, where_again, single = pickle.loads(saved)
    assert model_again.value(WORST, const="p=0.5, D=3").value == Fraction(7, 8)
    assert (where_again.to_json(), where_again.to_svg()) == (where.to_json(), where.to_svg())
    assert parapet.verify(where_again.certificate()).valid
    assert parapet.verify(single.certificate(), expect="fails").valid


def test_a_pickle_of_another_version_is_refused(retry):
    version = parapet.__version__.encode()
    saved = pickle.dumps(retry.info()).replace(version, b"9" * len(version))
    with pytest.raises(parapet.InputError, match="pickled by Parapet 999"):
        pickle.loads(saved)
