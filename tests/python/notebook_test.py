"""The notebook of the manual, run by a real kernel."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOK = Path(__file__).parents[2] / "examples" / "retransmission" / "design.ipynb"

# With k useful attempts the probability is 1 - loss^k, and a time-out of 6 leaves three.
CHECKS = """
from fractions import Fraction
assert chance.at(loss=0.1) == Fraction(999, 1000)
assert [t for t in range(1, 21) if robust.at(timeout=t) == "holds"] == [5, 6, 7, 8, 9, 10]
assert audit.valid
"""


def test_the_notebook_draws_its_answers_and_ends_with_a_valid_certificate():
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(CHECKS))
    NotebookClient(notebook, resources={"metadata": {"path": NOTEBOOK.parent}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) >= 2
    assert "The certificate is valid." in outputs[-1]["text"]
