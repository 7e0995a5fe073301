"""Import and point reads on a graph sixteen times as large."""
from functools import partial
from pathlib import Path
from statistics import median

from .. import inputs
from ..bench import Bench, Comparison
from ..results import Row, Table, Target


def prepare(bench: Bench) -> list[tuple[Path, Path]]:
    return [inputs.tables(bench, scale) for scale in (bench.scale + 4, bench.scale)]


def measure(bench: Bench) -> list[Table]:
    sides = bench.alternate(3, *(partial(bench.launch, "csv_import", *files) for files in prepare(bench)))
    imports = [[1e9 * run["seconds"][0] / run["edges"][0] for run in runs] for runs in sides]
    reads = [[1e3 * median(run["point read, microseconds"]) for run in runs] for runs in sides]
    bench.checks.append("every read found its vertex")
    return [Table("Sixteen times the graph", f"Scale {bench.scale + 4}, ns", f"Scale {bench.scale}, ns",
                  [Row("an imported edge", imports[0], imports[1], Target("at most", 1.5)),
                   Row("a point read", reads[0], reads[1], Target("at most", 2))])]


COMPARISON = Comparison("growth", "import and point reads at scale 22 against scale 18", measure, prepare)
