"""The command line."""
import argparse
import importlib.util
import json
import math
import subprocess
import sys
from pathlib import Path

from . import plots, runs
from .check import Check
from .projection import Machine, Projection
from .tables import all_tables, fill_in


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def count(text: str) -> int:
    positive(text)
    return int(text)


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Regenerates the tables and plots of docs/scaling.md.",
                                     formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("build", type=Path, help="a release build with tests; results go to scaling.json in it")
    parser.add_argument("--docs", type=Path, default=Path(__file__).resolve().parents[3] / "docs",
                        help="the folder of scaling.md")
    parser.add_argument("--reuse", action="append", choices=("simulated", "measured"), default=[],
                        help="take these results from the last run")
    parser.add_argument("--turns", type=count, default=3, help="of the real runs")
    parser.add_argument("--most-ranks", type=int, choices=(64, 256, 1024), default=1024, help="to simulate")
    machine = parser.add_argument_group("the projected machine")
    machine.add_argument("--ranks-per-host", type=count, default=36, help="ranks that share a network interface")
    machine.add_argument("--trip", type=positive, default=3.0, help="microseconds for an awaited operation")
    machine.add_argument("--gap", type=positive, default=0.3, help="microseconds for each further one")
    machine.add_argument("--bandwidth", type=positive, default=12.5, help="GB/s of a host")
    machine.add_argument("--message-rate", type=positive, default=30.0, help="million operations a second of a host")
    return parser.parse_args()


def gather(arguments: argparse.Namespace) -> runs.Json:
    store = arguments.build / "scaling.json"
    results: runs.Json = json.loads(store.read_text()) if arguments.reuse else {}
    if "simulated" not in arguments.reuse:
        results["simulated"] = runs.simulate(arguments.build, arguments.most_ranks)
        store.write_text(json.dumps(results))
    if "measured" not in arguments.reuse:
        results["measured"] = runs.measure(arguments.build, arguments.turns)
        store.write_text(json.dumps(results))
    for part in ("simulated", "measured"):
        if part not in results:
            raise ValueError(f"{store} has no {part} results; run without --reuse {part}")
    return results


def regenerate(arguments: argparse.Namespace) -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise ValueError(f"{sys.executable} has no matplotlib; install python3-matplotlib and use /usr/bin/python3")
    page = arguments.docs / "scaling.md"
    text = page.read_text()
    results = gather(arguments)
    check = Check(results["simulated"], results["measured"])
    machine = Machine(arguments.ranks_per_host, arguments.trip, arguments.gap, arguments.bandwidth * 1e9,
                      arguments.message_rate * 1e6)
    projection = Projection(results["simulated"], check, machine)
    page.write_text(fill_in(text, all_tables(results["simulated"], check, projection)))
    folder = arguments.docs / "plots"
    folder.mkdir(exist_ok=True)
    plots.draw_counts(results["simulated"], folder / "scaling-counts.svg")
    plots.draw_check(check, folder / "scaling-check.svg")
    plots.draw_projection(projection, folder / "scaling-projection.svg")


def main() -> int:
    arguments = read_arguments()
    try:
        regenerate(arguments)
    except (LookupError, OSError, ValueError, subprocess.CalledProcessError) as problem:
        print(f"report: {problem}", file=sys.stderr)
        return 1
    return 0
