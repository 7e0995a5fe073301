"""BFS, PageRank, WCC and SSSP against the GAP benchmark suite, on the same graph and from the same sources.

The graph is undirected, without loops or parallel edges. In a round, each side's time is the least of its repeats, and
a search's is the mean of that over the sources. GAP gets the better of its PageRank programs and the best of 3 deltas.
"""
import re
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from .. import inputs
from ..algorithms import milliseconds, time_algorithms
from ..bench import Bench, Comparison
from ..programs import Failed, Json, parse_samples
from ..results import Row, Table, Target

WAYS = {"bfs": ["bfs"],
        "pagerank": [f"{program} -i 10 -t 0" for program in ("pr", "pr_spmv")],
        "wcc": ["cc"],
        "sssp": [f"sssp -d {delta}" for delta in (1, 2, 8)]}


def parse_gap(text: str) -> tuple[int, float]:
    """The number of edges, and the least time in seconds."""
    size = re.search(r"Graph has \d+ nodes and (\d+) undirected edges", text)
    if not size:
        raise Failed(f"GAP read no undirected graph: {text[:200]!r}")
    return int(size[1]), min(parse_samples(text)["Trial Time"])


@dataclass(frozen=True)
class Size:
    above: int
    repeats: int
    sources: int

    def graph(self, bench: Bench, weighted: bool) -> Path:
        converter = bench.peer("gap", "converter")
        scale = bench.scale + self.above
        # The converter's -w takes no file, whatever its help says.
        return bench.cached(f"gap-{scale}.{'wsg' if weighted else 'sg'}", lambda path: bench.run(
            converter, "-sf", inputs.lists(bench, scale)[1], *(["-w"] if weighted else []), "-b", path))

    def prepare(self, bench: Bench) -> tuple[Path, Path]:
        for ways in WAYS.values():
            for way in ways:
                bench.peer("gap", way.split()[0])
        for weighted in False, True:
            self.graph(bench, weighted)
        return inputs.lists(bench, bench.scale + self.above)

    def gap_seconds(self, bench: Bench, way: str, ours: Json) -> float:
        program, *flags = way.split()
        times = []
        for source in [["-r", each["id"]] for each in ours.get("sources", [])] or [[]]:
            edges, seconds = parse_gap(bench.run(
                bench.peer("gap", program), "-f", self.graph(bench, program == "sssp"), "-n", self.repeats, *flags,
                *source, OMP_NUM_THREADS=str(bench.ranks), OMP_PROC_BIND="true"))
            bench.same("the number of edges", [edges, ours["edges"]])
            times.append(seconds)
        return mean(times)

    def measure(self, bench: Bench) -> list[Table]:
        vertices, edges = self.prepare(bench)
        ways = dict(WAYS)
        ours: list[dict[str, Json]] = []
        theirs: dict[str, list[float]] = {name: [] for name in ways}

        def our_turn() -> None:
            ours.append(time_algorithms(bench, ways, edges, "--vertices", vertices, "--undirected", "--dedupe",
                                        "--repeats", self.repeats, "--sources", self.sources))

        def their_turn() -> None:
            """We go first, which names the sources. Only GAP's best way goes on to the later rounds."""
            for name in ways:
                seconds, best = min((self.gap_seconds(bench, way, ours[-1][name]), way) for way in ways[name])
                ways[name] = [best]
                theirs[name].append(1000 * seconds)

        bench.alternate(3, our_turn, their_turn)
        rows = [Row(name, milliseconds(ours, name, "compute"), theirs[name], Target("at most", 1.5),
                    {"Projection, ms": milliseconds(ours, name, "projection")}) for name in ways]
        return [Table(f"Scale {bench.scale + self.above}", "Compute, ms", "GAP, ms", rows)]


COMPARISONS = [Comparison(name, summary, size.measure, size.prepare) for name, summary, size in (
    ("olap-gap-small", "BFS, PageRank, WCC and SSSP against GAP", Size(0, repeats=3, sources=4)),
    ("olap-gap-large", "the same at scale 20", Size(2, repeats=2, sources=3)))]
