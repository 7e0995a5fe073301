"""Importing two CSV files against Kuzu, into memory and onto disk."""
import tempfile
import time
from pathlib import Path

from .. import inputs
from ..bench import Bench, Comparison, column
from ..mpi import PERF
from ..programs import Samples, parse_samples
from ..results import Row, Table, Target


def prepare(bench: Bench) -> tuple[Path, Path]:
    bench.peer("kuzu", "package.json")
    return inputs.tables(bench, bench.scale)


def measure(bench: Bench) -> list[Table]:
    vertices, edges = prepare(bench)

    def kuzu(database: str) -> Samples:
        return parse_samples(bench.run("node", PERF / "peers/kuzu_import.js", bench.peer("kuzu"), bench.ranks,
                                       database, vertices, edges))

    def kuzu_on_disk() -> Samples:
        with tempfile.TemporaryDirectory(dir=bench.work) as folder:
            return kuzu(f"{folder}/graph")

    def ours_on_disk() -> Samples:
        """The whole command, with the start of its ranks."""
        with tempfile.TemporaryDirectory(dir=bench.work) as folder:
            began = time.monotonic()
            added = bench.gdi("import", folder, "--vertices", f"Vertex={vertices}", "--edges", edges)
            return {"seconds": [time.monotonic() - began], "vertices": [added["vertices"]], "edges": [added["edges"]]}

    sides = bench.alternate(3, lambda: bench.launch("csv_import", vertices, edges), lambda: kuzu(":memory:"),
                            ours_on_disk, kuzu_on_disk)
    for size in "vertices", "edges":
        bench.same(f"the number of {size}", [count for runs in sides for count in column(runs, size)])
    rows = [Row(case, column(ours, "seconds"), column(theirs, "seconds"), Target("at most", 0.5))
            for case, (ours, theirs) in {"into memory": sides[:2], "onto disk": sides[2:]}.items()]
    return [Table(f"CSV of {sides[0][0]['edges'][0]:,.0f} edges", "Ours, s", "Kuzu, s", rows)]


COMPARISON = Comparison("import-kuzu", "importing CSV against Kuzu", measure, prepare)
