"""Results as small SVG files. Without matplotlib there are none."""
import importlib
import importlib.util
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable

from .report import figure
from .results import Outcome, Table
from .stats import Estimate

# Told apart with any kind of colour vision; lines also differ in their markers.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000"]
MARKERS = "os^Dv<>ph*"
MISSED = "#d55e00"
GREY = "#555555"


@dataclass
class Panel:
    """Both axes are logarithmic."""
    title: str
    x_label: str
    y_label: str
    curves: dict[str, dict[int, Estimate]] = field(default_factory=dict)
    target: float | None = None
    x_text: Callable[[int], str] = str


def can_plot() -> bool:
    if importlib.util.find_spec("matplotlib") is not None:
        return True
    print(f"no plots, since {sys.executable} has no matplotlib (Debian's python3-matplotlib)", file=sys.stderr)
    return False


def size_text(size: int) -> str:
    return next(f"{size >> shift} {unit}" for shift, unit in ((20, "MiB"), (10, "KiB"), (0, "B")) if size >> shift)


def ratio_label(table: Table) -> str:
    return " / ".join(re.sub(r", [mµn]?s$", "", heading) for heading in (table.ours, table.theirs))


def new_figure(width: float, height: float) -> Any:
    importlib.import_module("matplotlib").rcParams.update({
        "svg.fonttype": "none", "svg.hashsalt": "gdi", "font.size": 9, "axes.titlesize": 10,
        "font.sans-serif": ["DejaVu Sans"], "axes.spines.top": False, "axes.spines.right": False,
        "legend.fontsize": 8, "legend.frameon": False, "lines.markersize": 4, "lines.linewidth": 1.3})
    return importlib.import_module("matplotlib.figure").Figure(figsize=(width, height), layout="constrained")


def save(drawing: Any, path: Path) -> None:
    drawing.savefig(path, metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
    path.write_text(re.sub(r"\s*\n\s*", "\n", re.sub(r"(\.\d\d)\d{3,}", r"\1", path.read_text())))


def draw_lines(panels: list[Panel], path: Path) -> None:
    ticker = importlib.import_module("matplotlib.ticker")
    drawing = new_figure(7.5, 2.9 * len(panels))
    for axes, panel in zip(drawing.subplots(len(panels), squeeze=False)[:, 0], panels):
        for index, (name, curve) in enumerate(panel.curves.items()):
            points = curve.values()
            axes.errorbar(list(curve), [point.median for point in points],
                          [[point.median - point.low for point in points], [p.high - p.median for p in points]],
                          label=name, color=COLOURS[index % len(COLOURS)], marker=MARKERS[index % len(MARKERS)],
                          elinewidth=0.7, zorder=3 if len(curve) == 1 else 2)
        if panel.target:
            axes.axhline(panel.target, color=GREY, linestyle="--", linewidth=1, label="target")
        axes.set(xscale="log", yscale="log", title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label)
        places = sorted({x for curve in panel.curves.values() for x in curve})
        axes.set_xticks(places, [panel.x_text(x) for x in places])
        low, high = axes.get_ylim()
        axes.set_ylim(low / 1.3, high * 1.3)
        steps = (1,) if high > 300 * low else (1, 2, 5) if high > 4 * low else (1, 1.5, 2, 3, 5, 7)
        axes.yaxis.set_major_locator(ticker.LogLocator(subs=steps))
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:,.10g}")
        axes.minorticks_off()
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    save(drawing, path)


def draw_bars(tables: list[Table], path: Path) -> None:
    heights = [len(table.rows) + 2 for table in tables]
    drawing = new_figure(7.5, 0.27 * sum(heights) + 0.25 * len(tables))
    for axes, table in zip(drawing.subplots(len(tables), squeeze=False, height_ratios=heights)[:, 0], tables):
        for place, row in enumerate(table.rows):
            ratio = table.judged(row)
            missed = table.verdict(row) == "missed"
            axes.barh(place, ratio.median, 0.6, color=MISSED if missed else COLOURS[0],
                      xerr=[[ratio.median - ratio.low], [ratio.high - ratio.median]], error_kw={"linewidth": 0.8})
            note = f" ({row.target.side} {row.target.bound:g}: {table.verdict(row)})" if row.target else ""
            axes.text(1.01, place, figure(ratio.median) + note, va="center", transform=axes.get_yaxis_transform())
            if row.target:
                axes.plot([row.target.bound] * 2, [place - 0.5, place + 0.5], color=GREY, linestyle="--", linewidth=1)
        axes.set_yticks(range(len(table.rows)), [row.case for row in table.rows])
        axes.set(title=table.title, xlabel=ratio_label(table), ylim=(len(table.rows) - 0.5, -0.5))
    save(drawing, path)


def panel_of(table: Table) -> Panel:
    panel = Panel(table.title, "Size", ratio_label(table), x_text=size_text)
    for row in table.rows:
        panel.curves.setdefault(row.curve, {})[row.size] = table.judged(row)
        panel.target = row.target.bound if row.target else None
    return panel


def draw_outcome(outcome: Outcome, path: Path) -> None:
    """Plots the ratios."""
    tables = [table for table in outcome.tables if table.by_ratio]
    if not tables:
        path.unlink(missing_ok=True)
    elif all(row.curve for table in tables for row in table.rows):
        draw_lines([panel_of(table) for table in tables], path)
    else:
        draw_bars(tables, path)
