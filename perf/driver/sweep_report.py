"""The finished jobs of a sweep as JSON, tables and plots."""
from dataclasses import asdict
from pathlib import Path

from . import plots, report
from .programs import Json
from .results import write_json
from .stats import estimate

# By key: the heading, and the factor that gives its unit.
FIGURES = {"committed_per_second": ("Committed a second", 1), "failed_share": ("Failed, %", 100),
           "projection_seconds": ("Projection, ms", 1000), "compute_seconds": ("Compute, ms", 1000)}


def series_of(scaling: str, scale: int, ranks: int, runs: list[Json]) -> list[Json]:
    """One entry for each row that the rounds of one job printed."""
    part = "mixes" if "mixes" in runs[0] else "algorithms"
    return [{"scaling": scaling, "name": rows[0]["name"], "ranks": ranks, "scale": scale,
             "provider": runs[0]["provider"],
             **{key: {**asdict(estimate([row[key] for row in rows])), "samples": [row[key] for row in rows]}
                for key in FIGURES if key in rows[0]}}
            for rows in zip(*(run[part] for run in runs))]


def in_units(entry: Json, key: str) -> list[float]:
    return [FIGURES[key][1] * sample for sample in entry[key]["samples"]]


def table(entries: list[Json]) -> str:
    return report.markdown_table([
        {f"{entry['scaling'].capitalize()} scaling": entry["name"], "Ranks": str(entry["ranks"]),
         "Scale": str(entry["scale"]),
         **{FIGURES[key][0]: report.with_interval(in_units(entry, key)) for key in FIGURES if key in entry}}
        for entry in entries])


def draw(entries: list[Json], path: Path) -> None:
    panels = []
    for key in "committed_per_second", "compute_seconds", "projection_seconds":
        panel = plots.Panel(f"{entries[0]['scaling'].capitalize()} scaling", "Ranks", FIGURES[key][0])
        for entry in entries:
            if key in entry and entry[key]["low"] > 0:
                panel.curves.setdefault(entry["name"], {})[entry["ranks"]] = estimate(in_units(entry, key))
        panels += [panel] if panel.curves else []
    plots.draw_lines(panels, path)


def publish(folder: Path, entries: list[Json]) -> str:
    """Returns the tables."""
    write_json(folder / "results.json", {"series": entries})
    scalings = {entry["scaling"]: [each for each in entries if each["scaling"] == entry["scaling"]]
                for entry in entries}
    text = "\n\n".join(table(part) for whole in scalings.values() for key in ("failed_share", "compute_seconds")
                       if (part := [entry for entry in whole if key in entry]))
    (folder / "results.md").write_text(text + "\n")
    for scaling, whole in scalings.items() if plots.can_plot() else []:
        draw(whole, folder / f"{scaling}.svg")
    return text
