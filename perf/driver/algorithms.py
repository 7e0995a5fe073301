"""Our side of the comparisons of algorithms."""
from typing import Iterable

from .bench import Bench
from .programs import Json
from .results import Row, Target


def time_algorithms(bench: Bench, names: Iterable[str], *words: object) -> dict[str, Json]:
    """The rows of `gdi bench olap` by name, each with the graph's size."""
    report = bench.gdi("bench", "olap", *words, *(f"--algorithm={name}" for name in names))
    return {row["name"]: {**row, "vertices": report["vertices"], "edges": report["edges"]}
            for row in report["algorithms"]}


def milliseconds(runs: list[dict[str, Json]], name: str, part: str) -> list[float]:
    return [1000 * run[name][f"{part}_seconds"] for run in runs]


def with_projection(runs: list[dict[str, Json]], name: str, theirs: list[float], target: Target) -> Row:
    projection, compute = (milliseconds(runs, name, part) for part in ("projection", "compute"))
    return Row(name, [first + second for first, second in zip(projection, compute)], theirs, target,
               {"Projection, ms": projection, "Compute, ms": compute})
