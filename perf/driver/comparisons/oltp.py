"""The four mixes against GDI-RMA, which runs the same source on the same graph."""
from dataclasses import dataclass
from pathlib import Path

from .. import mpi
from ..bench import Bench, Comparison
from ..programs import Json, parse_json
from ..results import Row, Table, Target


def program(bench: Bench) -> Path:
    folder = mpi.source_of_build(bench) / "tools/gdi/oltp"
    return mpi.on_reference(bench, "reference_oltp", folder, [folder / "workload.c"])


def attempts(mix: Json, operation: str) -> int:
    counts = mix["operations"].get(operation, {})
    return int(counts.get("committed", 0) + counts.get("failed", 0))


def check_same_work(bench: Bench, runs: list[Json]) -> None:
    """The sides draw the same random numbers only until a conflict, so shares agree no better than by chance."""
    for size in "vertices", "edges":
        bench.same(f"the number of {size}", [run[size] for run in runs])
    for mixes in zip(*(run["mixes"] for run in runs), strict=True):
        operations = {name for mix in mixes for name in mix["operations"]}
        totals = [sum(attempts(mix, name) for name in operations) for mix in mixes]
        bench.same("the number of transactions", totals)
        for name in operations:
            bench.same("each operation's share", [attempts(mix, name) for mix in mixes], 4 * totals[0] ** 0.5)


@dataclass(frozen=True)
class Mixes:
    transport: str
    transactions: int
    rounds: int
    skew: float = 0

    def count(self, bench: Bench) -> int:
        """Fewer on a small graph, which they would otherwise empty."""
        return min(self.transactions, max(200, self.transactions << bench.scale >> 18))

    def reference(self, bench: Bench, transport: str, *mixes: str) -> str:
        return mpi.mpirun(bench, transport, program(bench), bench.work / "reference-oltp", bench.scale,
                          self.count(bench), self.skew, *mixes)

    def prepare(self, bench: Bench) -> None:
        program(bench)
        bench.once("reference-oltp", lambda: self.reference(bench, "shm", "load"))

    def measure(self, bench: Bench) -> list[Table]:
        ours, theirs = bench.alternate(
            self.rounds,
            lambda: bench.gdi("bench", "oltp", "--provider", mpi.PROVIDERS[self.transport], "--scale", bench.scale,
                              "--transactions", self.count(bench), "--skew", self.skew),
            lambda: parse_json(self.reference(bench, self.transport)))
        check_same_work(bench, ours + theirs)

        def rows(key: str, factor: float, target: Target | None) -> list[Row]:
            return [Row(mix["name"], [factor * run["mixes"][index][key] for run in ours],
                        [factor * run["mixes"][index][key] for run in theirs], None if self.skew else target)
                    for index, mix in enumerate(ours[0]["mixes"])]

        access = f"Zipf {self.skew}" if self.skew else "uniform"
        tables = [Table(f"Scale {bench.scale}, {mpi.TRANSPORT_NAMES[self.transport]}, {access}", "Committed a second",
                        "GDI-RMA", rows("committed_per_second", 1, Target("at least", 3))),
                  Table("Failed transactions", "Ours, %", "GDI-RMA, %",
                        rows("failed_share", 100, Target("at most", 0.1)), by_ratio=False)]
        if self.skew:
            tables.append(Table("Found their vertex deleted", "Ours, %", "GDI-RMA, %", rows("absent_share", 100, None),
                                by_ratio=False))
        return tables


COMPARISONS = [Comparison(name, summary, mixes.measure, mixes.prepare) for name, summary, mixes in (
    ("oltp-shm", "the four mixes against GDI-RMA, on shared memory", Mixes("shm", 200_000, 7)),
    ("oltp-tcp", "the same over TCP on loopback", Mixes("tcp", 5_000, 3)),
    ("oltp-zipf", "the same on shared memory, with skewed access", Mixes("shm", 100_000, 7, skew=0.9)))]
