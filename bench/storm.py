"""Puts a question for Parapet to Storm, through stormpy, and compares the answers. The section `storm` runs it.

It prints the CPU seconds of Storm's calls, and then "agree", or "open" if Storm was stopped with nothing to compare.
Answers that differ end it with status 1. Inside a long call, the limit ends it by SIGPROF.
"""

import argparse
import itertools
import json
import math
import re
import signal
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

import stormpy
from stormpy import pars, transformations

Answer = dict[str, Any]
Point = dict[str, Fraction]
# Whether an answer of Parapet agrees with what Storm has found. None if there is nothing to compare.
Comparison = Callable[[Answer], bool | None]

# Storm computes in floats, and by default iterates to a relative 1e-6.
TOLERANCE = 1e-5


class Question:
    """The options of Parapet's command, with the model and the property as Storm has built them."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.seconds = 0.0
        ranges = re.findall(r"([\d.]+)<=(\w+)<=([\d.]+)", options.region)
        self.ranges = {name: (Fraction(lower), Fraction(upper)) for lower, name, upper in ranges}
        with self.counted():
            description, properties = stormpy.instantiate_constants(*self.read())
            build = stormpy.build_model[stormpy.RationalFunction if self.ranges else float]
            self.model = build(description, properties)
            self.formula = properties[0].get_raw_formula()
            if options.bisimulation:
                kinds = transformations.BisimulationType
                kind = kinds.STRONG if self.model.is_nondeterministic_model else kinds.WEAK
                self.model = transformations.perform_bisimulation(self.model, properties, bisimulation_type=kind)
        self.variables = {each.name: each for each in self.model.collect_all_parameters()} if self.ranges else {}

    def read(self) -> tuple[Any, str, list[Any]]:
        path, prop, constants = self.options.model, self.options.prop, self.options.const
        if path.suffix == ".jani":
            model, properties = stormpy.parse_jani_model(path, property_filter=[prop])
            return model, constants, properties
        # Storm wants its parameters undefined.
        text = re.sub(rf"(const double +({'|'.join(self.ranges)})) *=[^;]*;", r"\1;", path.read_text())
        with tempfile.NamedTemporaryFile("w") as file:
            print(text, file=file, flush=True)
            program = stormpy.parse_prism_program(file.name)
        return program, constants, stormpy.parse_properties(prop, program)

    @contextmanager
    def counted(self) -> Iterator[None]:
        start = time.process_time()
        yield
        self.seconds += time.process_time() - start

    def valuation(self, point: Point) -> dict[Any, Any]:
        return {each: stormpy.RationalFunctionCoefficient(str(point[name])) for name, each in self.variables.items()}

    def corner(self, level: int, steps: tuple[int, ...]) -> Point:
        """A point of the grid that halves each range `level` times."""
        ranges = zip(self.ranges.items(), steps, strict=True)
        return {name: lower + (upper - lower) * step / 2**level for (name, (lower, upper)), step in ranges}

    def box(self, level: int, steps: tuple[int, ...]) -> pars.ParameterRegion:
        upper = self.corner(level, tuple(step + 1 for step in steps))
        return pars.ParameterRegion(self.valuation(self.corner(level, steps)), self.valuation(upper))

    def region(self) -> pars.ParameterRegion:
        return self.box(0, (0,) * len(self.ranges))


def boxes(question: Question) -> Comparison:
    """stormpy lacks Storm's partition, so this halves the boxes in the same way, breadth first."""
    environment = stormpy.Environment()
    with question.counted():
        task = stormpy.developer.CheckTask[stormpy.RationalFunction](question.formula, True)
        checker = pars.developer.initialize_region_model_checker(environment, question.model, task)
    names = {pars.RegionResult.ALL_SAT: "holds", pars.RegionResult.ALL_VIOLATED: "fails"}
    dimension = len(question.ranges)
    waiting = deque([(0, (0,) * dimension)])
    verdicts = {}
    decided, level = 0.0, 0
    while decided < question.options.coverage and question.seconds < question.options.limit:
        level, steps = waiting.popleft()
        box = question.box(level, steps)
        with question.counted():
            result = checker.analyze_region(environment, box)
        if result in names:
            verdicts[level, steps] = names[result]
            decided += 0.5 ** (level * dimension)
        else:
            halves = itertools.product(*((2 * step, 2 * step + 1) for step in steps))
            waiting.extend((level + 1, half) for half in halves)

    def verdict_at(point: dict[str, str]) -> str | None:
        shares = [(Fraction(point[name]) - lower) / (upper - lower) for name, (lower, upper) in question.ranges.items()]
        places = ((depth, tuple(int(share * 2**depth) for share in shares)) for depth in range(level + 1))
        return next((verdicts[place] for place in places if place in verdicts), None)

    def compare(answer: Answer) -> bool | None:
        pairs = [(cell["verdict"], verdict_at(cell["witness"])) for cell in answer["cells"] if "witness" in cell]
        matches = [ours == theirs for ours, theirs in pairs if theirs]
        return all(matches) if matches else None

    return compare


def evaluate(function: str, point: Point) -> Fraction:
    """The value of an expanded polynomial, or a quotient of two, as Parapet's JSON writes them."""

    def factor(text: str) -> Fraction:
        base, _, exponent = text.partition("^")
        return (point[base] if base in point else Fraction(base)) ** int(exponent or 1)

    def polynomial(text: str) -> Fraction:
        terms = re.findall(r"(-?)([^-+]+)", text)
        return sum((math.prod(map(factor, f"{sign}1*{term}".split("*"))) for sign, term in terms), Fraction())

    # A stroke between two digits belongs to a coefficient.
    sides = re.split(r"(?<!\d)/|/(?!\d)", function)
    numerator, *denominators = (re.sub(r"[()]", "", re.sub(r"pow\((\w+),(\d+)\)", r"\1^\2", side)) for side in sides)
    return polynomial(numerator) / math.prod(map(polynomial, denominators))


def solution_function(question: Question) -> Comparison:
    with question.counted():
        result = stormpy.model_checking(question.model, question.formula, only_initial_states=True)
    point = question.corner(2, tuple(range(1, len(question.ranges) + 1)))
    theirs = result[question.model.initial_states[0]].evaluate(question.valuation(point))
    return lambda answer: evaluate(answer["pieces"][0]["value"], point) == Fraction(str(theirs))


def proof(question: Question) -> Comparison:
    region = question.region()
    with question.counted():
        holds = pars.verify(question.model, question.formula, region=region, environment=stormpy.Environment())
    return lambda answer: answer["verdict"] == ("holds" if holds else "fails")


def witness(question: Question) -> Comparison:
    region = question.region()
    with question.counted():
        result = pars.check_feasibility(
            question.model,
            question.formula,
            region=region,
            method=pars.FeasibilityMethod.GD,
            environment=stormpy.Environment(),
        )

    def compare(answer: Answer) -> bool:
        point = {name: Fraction(number) for name, number in answer["witness"].items()}
        chain = pars.ModelInstantiator[question.model.model_type, float](question.model)
        instance = chain.instantiate(question.valuation(point))
        is_witness = stormpy.model_checking(instance, question.formula)[instance.initial_states[0]]
        return result.status == pars.RegionResult.EXISTS_SAT and bool(is_witness)

    return compare


def encloses(answer: Answer, number: float, slack: float) -> bool:
    return Fraction(answer["lower"]) - Fraction(slack) <= number <= Fraction(answer["upper"]) + Fraction(slack)


def maximum(question: Question) -> Comparison:
    region = question.region()
    with question.counted():
        theirs, _ = pars.compute_extremal_value(
            question.model,
            question.formula,
            region=region,
            direction=stormpy.logic.OptimizationDirection.MAXIMIZE,
            precision=question.options.precision,
            absolute_precision=True,
            environment=stormpy.Environment(),
        )
    return lambda answer: encloses(answer, float(theirs), question.options.precision + TOLERANCE)


def value(question: Question) -> Comparison:
    with question.counted():
        result = stormpy.model_checking(
            question.model, question.formula, only_initial_states=True, environment=stormpy.environments.sound()
        )
    theirs = float(result[question.model.initial_states[0]].value)
    return lambda answer: encloses(answer, theirs, TOLERANCE * theirs)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, fromfile_prefix_chars="@")
    parser.add_argument("answer", type=Path, help="what Parapet prints with --json")
    parser.add_argument("command", choices=["synth", "value", "check", "optimize"])
    parser.add_argument("model", type=Path)
    parser.add_argument("--limit", type=float, required=True, help="in CPU seconds")
    parser.add_argument("--bisimulation", action="store_true", help="minimise the model first")
    for name in "--prop", "--const", "--region":
        parser.add_argument(name, default="")
    for name in "--coverage", "--precision":
        parser.add_argument(name, type=float)
    for name in "--boxes", "--exists", "--maximize":
        parser.add_argument(name, action="store_true")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    sys.set_int_max_str_digits(0)
    work = {
        "synth": boxes,
        "value": solution_function if options.region else value,
        "check": witness if options.exists else proof,
        "optimize": maximum,
    }[options.command]
    # Boxes heed the limit between two calls, and the loop around the calls is not counted.
    signal.setitimer(signal.ITIMER_PROF, options.limit * (1.5 if work is boxes else 1) + 0.1)
    question = Question(options)
    compare = work(question)
    signal.setitimer(signal.ITIMER_PROF, 0)
    agree = compare(json.loads(options.answer.read_text())["results"][0])
    print(f"\n{question.seconds:.4f}", {True: "agree", False: "differ", None: "open"}[agree])
    return 1 if agree is False else 0


if __name__ == "__main__":
    sys.exit(main())
