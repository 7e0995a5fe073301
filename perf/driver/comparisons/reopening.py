"""Opening a database against reading the same graph from text. The program takes the turns itself."""
import tempfile

from ..bench import Bench, Comparison
from ..results import Row, Table, Target


def measure(bench: Bench) -> list[Table]:
    with tempfile.TemporaryDirectory(dir=bench.work) as folder:
        found = bench.launch("reopening", folder, bench.scale + 2)
    opening = Row("opening for writing", found["opening for writing, seconds"], found["text into memory, seconds"],
                  Target("at most", 1))
    saving = [Row(name, found[name]) for name in ("import into a directory, seconds", "checkpoint, bytes per edge")]
    return [Table(f"Scale {bench.scale + 2}", "Opening, s", "Text into memory, s", [opening]),
            Table("Saving", "One run", "", saving, by_ratio=False)]


COMPARISON = Comparison("durable-opening", "opening a database against reading text, at scale 20", measure)
