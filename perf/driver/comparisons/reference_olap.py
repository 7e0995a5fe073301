"""PageRank, WCC and CDLP with our projection included, against GDI-RMA's own code for them on the same graph."""
from pathlib import Path

from .. import mpi
from ..algorithms import time_algorithms, with_projection
from ..bench import Bench, Comparison, column
from ..programs import Json, Samples, parse_samples
from ..results import Table, Target

OBJECTS = ["queries.o", "data_scheme_1.o", "radix7.o", "radix7_u32.o"]


def program(bench: Bench) -> Path:
    parts = [bench.peer("reference", f"benchmarks/{name}") for name in OBJECTS]
    return mpi.on_reference(bench, "reference_olap", parts[0].parent, parts)


def reference(bench: Bench, *words: str) -> Samples:
    return parse_samples(mpi.mpirun(bench, "shm", program(bench), bench.work / "reference-olap", bench.scale, *words))


def prepare(bench: Bench) -> None:
    program(bench)
    bench.once("reference-olap", lambda: reference(bench, "load"))


def measure(bench: Bench) -> list[Table]:
    ours: list[dict[str, Json]] = []
    theirs: list[Samples] = []
    once = ("--scale", bench.scale, "--repeats", 1)
    bench.alternate(3, lambda: ours.append({**time_algorithms(bench, ["pagerank"], *once),
                                            **time_algorithms(bench, ["wcc", "cdlp"], *once, "--undirected")}),
                    lambda: theirs.append(reference(bench)))
    for name, row in ours[0].items():
        bench.same("the number of edges", [row["edges"], *column(theirs, "edges")])
        bench.same("the number of results", [row["vertices"], *column(theirs, f"{name}, results")])
    rows = [with_projection(ours, name, column(theirs, f"{name}, seconds", 1000), Target("at most", 0.1))
            for name in ours[0]]
    return [Table(f"Scale {bench.scale}", "Projection and compute, ms", "GDI-RMA, ms", rows)]


COMPARISON = Comparison("olap-reference", "PageRank, WCC and CDLP against GDI-RMA", measure, prepare)
