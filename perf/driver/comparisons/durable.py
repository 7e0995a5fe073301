"""The LinkBench mix in a directory against the same in memory."""
import tempfile
from functools import partial

from ..bench import Bench, Comparison
from ..results import Row, Table, Target


def throughput(bench: Bench, sync: str | None, most_transactions: int) -> float:
    scale = bench.scale + 2
    with tempfile.TemporaryDirectory(dir=bench.work) as folder:
        report = bench.gdi("bench", "oltp", "--mix", "linkbench", "--scale", scale,
                           "--transactions", min(most_transactions, 1 << scale),
                           *(["--path", f"{folder}/graph", "--sync", sync] if sync else []))
    return float(report["mixes"][0]["committed_per_second"])


def measure(bench: Bench) -> list[Table]:
    memory, periodic, each = bench.alternate(3, *(partial(throughput, bench, *mode) for mode in (
        (None, 1_000_000), ("periodic", 1_000_000), ("each-commit", 10_000))))
    return [Table(f"LinkBench at scale {bench.scale + 2}", "Committed a second", "In memory",
                  [Row("periodic syncs", periodic, memory, Target("at least", 0.5)),
                   Row("a sync at each commit", each, memory)])]


COMPARISON = Comparison("durable-oltp", "LinkBench in a directory against in memory, at scale 20", measure)
