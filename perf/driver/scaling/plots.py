"""The page's plots, as small SVG files."""
from pathlib import Path
from typing import Any

from ..plots import COLOURS, GREY, MARKERS, new_figure, save
from .check import Check
from .projection import PAPER_CORES, Projection
from .runs import PROVIDERS, Json


def two_panels() -> tuple[Any, Any]:
    drawing = new_figure(8.5, 3.3)
    return drawing, drawing.subplots(1, 2)


def finish(drawing: Any, path: Path) -> None:
    for axes in drawing.axes:
        axes.minorticks_off()
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(lambda value, _: f"{value:,.10g}")
    save(drawing, path)


def trips(run: Json, name: str) -> float:
    return float(run["operations"][name]["trips"])


def messages_per_host(run: Json, name: str) -> float:
    return float(run["collectives"][name]["network_messages"]["total"] / run["hosts"])


def draw_counts(simulated: Json, path: Path) -> None:
    drawing, (left, right) = two_panels()
    for axes, runs, title, names, value in (
            (left, simulated["transactions"]["runs"], "Round trips of a transaction",
             ("delete_vertex", "add_edge", "add_vertex", "update_property", "get_edges", "get_properties"), trips),
            (right, simulated["job"]["runs"], "Network messages of a call, for each host",
             ("alltoall", "scan", "allreduce", "broadcast"), messages_per_host)):
        ranks = [run["ranks"] for run in runs]
        for name, colour, marker in zip(names, COLOURS, MARKERS):
            axes.plot(ranks, [value(run, name) for run in runs], color=colour, marker=marker, label=name)
        axes.set(xscale="log", xlabel="Simulated ranks", title=title)
        axes.set_xticks(ranks)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    left.set_ylim(bottom=0)
    right.set_yscale("log")
    finish(drawing, path)


def draw_check(check: Check, path: Path) -> None:
    drawing, (left, right) = two_panels()
    for axes, comparisons, unit, title in ((left, check.transactions, 1e3, "Thousands of transactions a second"),
                                           (right, check.collectives, 1, "Microseconds for a collective")):
        for provider, colour, marker in zip(PROVIDERS, COLOURS, MARKERS):
            own = [each for each in comparisons if each.provider == provider and each.name != "broadcast"]
            axes.plot([each.measured / unit for each in own], [each.predicted / unit for each in own], marker,
                      color=colour, label=provider)
        ends = [pick(each.measured for each in comparisons) / unit for pick in (min, max)]
        axes.plot(ends, ends, color=GREY, linestyle="--", linewidth=1, label="no error")
        axes.set(xscale="log", yscale="log", xlabel="Measured", ylabel="Predicted", title=title)
        axes.legend()
    finish(drawing, path)


def draw_projection(projection: Projection, path: Path) -> None:
    drawing, (left, right) = two_panels()
    per_host = projection.machine.ranks_per_host
    ranks = [*(per_host << shift for shift in range(3, 20) if per_host << shift < PAPER_CORES), PAPER_CORES]
    for axes, outlook, title in ((left, projection.weak, "Projection, not measured: weak scaling"),
                                 (right, projection.strong, "Projection, not measured: strong scaling")):
        for mix, colour in zip(projection.mixes, COLOURS):
            axes.plot(ranks, [outlook(mix, count).committed_per_second / 1e6 for count in ranks], color=colour,
                      linestyle="--", label=mix)
        axes.set(xscale="log", yscale="log", xlabel="Ranks", ylabel="Millions committed a second", title=title)
    left.legend()
    finish(drawing, path)
