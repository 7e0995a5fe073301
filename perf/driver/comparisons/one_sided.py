"""One put, get and compare-swap against a bare libfabric loop on the same provider."""
from functools import partial

from ..bench import Bench, Comparison, column
from ..programs import Samples, parse_samples
from ..results import Row, Table, Target

OPERATIONS = "get", "put", "compare-swap"


def bare(bench: Bench, *words: str) -> Samples:
    return parse_samples(bench.run(bench.built("perf/bare_fabric"), *words))


def rows_of(bench: Bench, provider: str, target: Target | None, *words: str) -> list[Row]:
    ours, theirs = bench.alternate(5, partial(bench.launch, "one_sided", provider=provider, ranks=2),
                                   partial(bare, bench, provider, *words))
    return [Row(f"{provider} {name}", column(ours, name), column(theirs, name), target) for name in OPERATIONS]


def measure(bench: Bench) -> list[Table]:
    rows = [row for provider in ("tcp", "shm", "sockets") for row in rows_of(bench, provider, Target("at most", 1.1))]
    waking = rows_of(bench, "tcp", None, "waking")
    bench.checks.append("every value that came back")
    return [Table("One operation on 8 bytes", "Ours, µs", "Bare libfabric, µs", rows),
            Table("With a queue that can wake a sleeper", "Ours, µs", "Bare libfabric, µs", waking)]


COMPARISON = Comparison("one-sided", "get, put and compare-swap against bare libfabric", measure)
