"""One put, get and compare-swap against a bare libfabric loop on the same provider."""
from functools import partial

from ..bench import Bench, Comparison, column
from ..programs import Samples, parse_samples
from ..results import Row, Table, Target


def bare(bench: Bench, provider: str) -> Samples:
    return parse_samples(bench.run(bench.built("perf/bare_fabric"), provider))


def measure(bench: Bench) -> list[Table]:
    rows = []
    for provider in "tcp", "shm", "sockets":
        ours, theirs = bench.alternate(5, partial(bench.launch, "one_sided", provider=provider, ranks=2),
                                       partial(bare, bench, provider))
        rows += [Row(f"{provider} {name}", column(ours, name), column(theirs, name), Target("at most", 1.1))
                 for name in ("get", "put", "compare-swap")]
    bench.checks.append("every value that came back")
    return [Table("One operation on 8 bytes", "Ours, µs", "Bare libfabric, µs", rows)]


COMPARISON = Comparison("one-sided", "get, put and compare-swap against bare libfabric", measure)
