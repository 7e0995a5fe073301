"""The LinkBench mix on other graphs and blocks, against the defaults."""
from functools import partial

from ..bench import Bench, Comparison
from ..programs import Json
from ..results import Row, Table

SHAPES = ["--block-size 128", "--block-size 512", "--block-size 1024", "--labels 4", "--properties 4",
          "--properties 13", "--edge-factor 8", "--edge-factor 32"]


def linkbench(bench: Bench, shape: str) -> Json:
    return dict(bench.gdi("bench", "oltp", "--mix", "linkbench", "--scale", bench.scale - 2,
                          "--transactions", 2 ** (bench.scale - 2), *shape.split())["mixes"][0])


def measure(bench: Bench) -> list[Table]:
    usual, *shaped = bench.alternate(3, *(partial(linkbench, bench, shape) for shape in ["", *SHAPES]))
    rows = [Row(shape, [mix["committed_per_second"] for mix in mixes], [mix["committed_per_second"] for mix in usual],
                details={"Failed, %": [100 * mix["failed_share"] for mix in mixes]})
            for shape, mixes in zip(SHAPES, shaped)]
    return [Table(f"LinkBench at scale {bench.scale - 2}", "Committed a second", "With the defaults", rows)]


COMPARISON = Comparison("oltp-shapes", "block sizes, labels, properties and edge factors", measure)
