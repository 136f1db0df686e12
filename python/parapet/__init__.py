"""Exact verification of probabilistic timed automata with unknown probabilities and clock bounds.

Load a `Model`, and ask with its methods, which are the commands of the program `parapet`:

    model = parapet.Model.from_file("retry.nm")
    model.check("P>=0.87 [ F<=9 sent ]", region="0.5<=p<=0.9, 2<=D<=3").verdict
"""

from parapet import _native
from parapet.answer import Answer
from parapet.errors import Error, InputError, InternalError, UndecidedError
from parapet.model import Model
from parapet.programs import Verification, verify
from parapet.records import Bounds, Cell, Parameter, Piece, Point, Root, Step, Subcell, Trace, Verdict
from parapet.results import Check, Front, Info, Optimum, Synthesis, Value

__version__ = _native.version

__all__ = [
    "Answer",
    "Bounds",
    "Cell",
    "Check",
    "Error",
    "Front",
    "Info",
    "InputError",
    "InternalError",
    "Model",
    "Optimum",
    "Parameter",
    "Piece",
    "Point",
    "Root",
    "Step",
    "Subcell",
    "Synthesis",
    "Trace",
    "UndecidedError",
    "Value",
    "Verdict",
    "Verification",
    "verify",
]
