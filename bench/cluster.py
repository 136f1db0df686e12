"""cluster.py MODEL PROPERTY REGION COVERAGE: times a map of boxes on one Dask worker and on two, for bench/run.

It prints the seconds of each, and how many boxes the map has. It fails unless the two maps are the same, and agree at
sampled points with the map that one process makes. MODEL has an int `delay` and a double `fast`.
"""

import random
import sys
import time
from fractions import Fraction

from distributed import Client

import parapet

SAMPLES = 300


def timed_map(
    model: parapet.Model, workers: int, prop: str, region: str, coverage: str
) -> tuple[float, parapet.Synthesis]:
    with Client(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        start = time.perf_counter()
        where = model.synth(prop, region=region, boxes=True, coverage=coverage, client=client, progress=False)
        return time.perf_counter() - start, where


def contradict(first: parapet.Synthesis, second: parapet.Synthesis) -> bool:
    chance = random.Random(1)
    delay, fast = first.parameters["delay"], first.parameters["fast"]
    for _ in range(SAMPLES):
        point = {
            "delay": chance.randint(int(delay.lower), int(delay.upper)),
            "fast": fast.lower + (fast.upper - fast.lower) * Fraction(chance.randint(0, 10**6), 10**6),
        }
        if len({first.at(**point), second.at(**point)} - {"unknown"}) > 1:
            return True
    return False


def main(path: str, prop: str, region: str, coverage: str) -> None:
    model = parapet.Model.from_file(path)
    (one, on_one), (two, on_two) = (timed_map(model, workers, prop, region, coverage) for workers in (1, 2))
    start = time.perf_counter()
    alone = model.synth(prop, region=region, boxes=True, coverage=coverage, threads=1, progress=False)
    seconds_alone = time.perf_counter() - start
    if not on_two.finished or on_one.to_json() != on_two.to_json() or contradict(on_two, alone):
        sys.exit("the maps differ")
    print(one, two, seconds_alone, len(on_two.cells))


if __name__ == "__main__":
    main(*sys.argv[1:])
