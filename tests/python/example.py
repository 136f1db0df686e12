"""A user's first script. The tests of installing run it with nothing but the installed package and its extras."""

import pathlib
import sys
from fractions import Fraction

import parapet

model = parapet.Model.from_file(pathlib.Path(__file__).with_name("retry.nm"))
assert model.value("Pmin=? [ F<=9 sent ]", const={"p": 0.5, "D": 3}).value == Fraction(7, 8)

answer = model.check("P>=0.87 [ F<=9 sent ]", region="0.5<=p<=0.9, 2<=D<=3")
assert answer.verdict == "holds"
assert parapet.verify(answer.certificate()).valid
assert (
    model.check("P>=0.87 [ F<=9 sent ]", region="0.5<=p<=0.9, 2<=D<=3", method="smt", solver="cvc5").verdict == "holds"
)

where = model.synth("P>=0.87 [ F<=9 sent ]", region="0.1<=p<=0.9, 2<=D<=5")
assert where.at(p=0.6, D=3) == "holds"
assert '"cells"' in where.to_json()
assert "<svg" in where._repr_svg_()

if __name__ == "__main__" and "--extras" in sys.argv:
    from distributed import Client

    assert list(where.to_pandas()["verdict"]) == ["holds", "fails"]
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        shared = model.synth("P>=0.87 [ F<=9 sent ]", region="0.1<=p<=0.9, 2<=D<=5", client=client)
    assert (shared.at(p=0.6, D=3), shared.at(p=0.6, D=4)) == ("holds", "fails")
