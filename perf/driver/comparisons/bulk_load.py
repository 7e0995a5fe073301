"""The time and memory of loads of many kinds. The program repeats them itself."""
import tempfile

from ..bench import Bench, Comparison
from ..results import Row, Table, Target

MOST_BYTES = {"edge list": Target("at most", 64), "with weights": Target("at most", 128)}
# A load, the one that it is held against, and the target.
PAIRS = {"ten times the edges, against a tenth": ("edge list", "a tenth of it", Target("at most", 13)),
         "all to one hub, against the edge list": ("all to one hub", "edge list", None),
         "two IDs in turn, against distinct IDs": ("two IDs in turn", "distinct IDs", None)}


def measure(bench: Bench) -> list[Table]:
    with tempfile.TemporaryDirectory(dir=bench.work) as folder:
        found = bench.launch("bulk_load", folder, bench.scale)
    loads = [name.removesuffix(", edges") for name in found if name.endswith(", edges")]
    sizes = [Row(load, found[f"{load}, bytes per edge"], target=MOST_BYTES.get(load),
                 details={"Edges": found[f"{load}, edges"], "Seconds": found[f"{load}, seconds"]}) for load in loads]
    peaks = [Row(load, found[f"{load}, peak over final memory"],
                 target=Target("at most", 2) if load in MOST_BYTES else None) for load in loads]
    pairs = [Row(case, found[f"{load}, seconds"], found[f"{other}, seconds"], target)
             for case, (load, other, target) in PAIRS.items()]
    return [Table(f"Load at scale {bench.scale}", "Bytes per edge", "", sizes, by_ratio=False),
            Table("Load", "Peak over final memory", "", peaks, by_ratio=False),
            Table("Time to load", "The first, s", "The second, s", pairs)]


COMPARISON = Comparison("import-memory", "bytes per edge, peak memory, and ten times the edges", measure)
