"""One BFS with our projection included, against Graph500's reference search.

Each side generates its own graph, with the same parameters. Both times are means over random sources, and Graph500's
leaves out the building of its graph.
"""
from .. import mpi
from ..algorithms import time_algorithms, with_projection
from ..bench import Bench, Comparison, column
from ..programs import Json, Samples, parse_samples
from ..results import Table, Target


def measure(bench: Bench) -> list[Table]:
    program = bench.peer("graph500", "src/graph500_reference_bfs")
    bench.peer("mpi", "bin/mpirun")
    ours: list[dict[str, Json]] = []
    theirs: list[Samples] = []
    words = ("--scale", bench.scale, "--undirected", "--repeats", 1, "--sources", 64)
    bench.alternate(3, lambda: ours.append(time_algorithms(bench, ["bfs"], *words)), lambda: theirs.append(
        parse_samples(mpi.mpirun(bench, "shm", program, bench.scale, SKIP_VALIDATION="1"))))
    edges = ours[0]["bfs"]["edges"]
    bench.same("the number of edges, within 2%", [edges, *column(theirs, "median_nedge")], 0.02 * edges)
    row = with_projection(ours, "bfs", column(theirs, "bfs mean_time", 1000), Target("at most", 1))
    return [Table(f"Scale {bench.scale}", "Projection and compute, ms", "Graph500, ms", [row])]


COMPARISON = Comparison("olap-graph500", "one BFS against Graph500's reference search", measure)
