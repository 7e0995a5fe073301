"""Barrier, broadcast, allreduce and alltoall against Open MPI on the same transport."""
from functools import partial
from pathlib import Path

from .. import mpi
from ..bench import Bench, Comparison, column
from ..plots import size_text
from ..programs import parse_samples
from ..results import Row, Table, Target


def program(bench: Bench) -> Path:
    return mpi.compiled(bench, "mpi_collectives")


def measure(transport: str, bench: Bench) -> list[Table]:
    theirs_program = program(bench)
    ours, theirs = bench.alternate(7, lambda: bench.launch("collectives", provider=mpi.PROVIDERS[transport]),
                                   lambda: parse_samples(mpi.mpirun(bench, transport, theirs_program)))
    rows = []
    for case in ours[0]:
        name, size = case.split()
        # A barrier has no size, and is plotted at the least.
        rows.append(Row(f"{name}, {size_text(int(size))}" if int(size) else name, column(ours, case),
                        column(theirs, case), Target("at most", 1.2), curve=name, size=int(size) or 8))
    bench.checks.append("each collective's result at each size")
    return [Table(f"Over {mpi.TRANSPORT_NAMES[transport]}", "Ours, µs", "Open MPI, µs", rows)]


COMPARISONS = [Comparison(f"collectives-{transport}", f"collectives against Open MPI over {name}",
                          partial(measure, transport), program) for transport, name in mpi.TRANSPORT_NAMES.items()]
