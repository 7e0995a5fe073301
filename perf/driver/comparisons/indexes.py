"""Selective index queries in a graph and in one ten times as large. The program takes the turns itself."""
from ..bench import Bench, Comparison
from ..results import Row, Table, Target


def measure(bench: Bench) -> list[Table]:
    found = bench.launch("index_scaling")
    rows = [Row(query, found[f"{query} among 1,000,000, microseconds"], found[f"{query} among 100,000, microseconds"],
                Target("at most", 3)) for query in ("hash, equality", "B-tree, equality", "B-tree, range")]
    return [Table("Query for 10 vertices", "Among 1,000,000, µs", "Among 100,000, µs", rows)]


COMPARISON = Comparison("indexes", "index queries among 1,000,000 vertices against 100,000", measure)
