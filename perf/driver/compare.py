"""The command line of perf/compare."""
import argparse
import json
import os
import platform
import re
import shutil
import signal
import sys
import time
from pathlib import Path

from . import plots, report
from .arguments import absolute, positive
from .bench import Bench, Comparison, Skipped
from .comparisons import ALL
from .programs import Failed
from .results import Outcome, merge, read_outcomes, write_json

DESCRIPTION = """Measures a release build beside its peers, and judges each target. The sides take turns.

Results are printed as Markdown, and join those that the output folder has already: results.json, results.md and a plot
for each comparison. The exit status is 1 if a comparison of this run failed or missed a target."""
PEERS = {"mpi": "where Open MPI 4.1 is installed, such as /usr",
         "reference": "a folder of GDI-RMA, built",
         "gap": "a folder of the GAP benchmark suite, built",
         "graph500": "a folder of Graph500's reference code, built",
         "kuzu": "the folder of the npm package kuzu"}


def parse_options() -> tuple[argparse.Namespace, list[Comparison]]:
    listing = "comparisons:\n" + "\n".join(f"  {each.name:<21}{each.summary}" for each in ALL)
    parser = argparse.ArgumentParser(description=DESCRIPTION, epilog=listing,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="comparisons; oltp means every oltp-*. By default all")
    parser.add_argument("--build", type=absolute, default="build", metavar="DIR", help="ours; by default build")
    parser.add_argument("--output", type=absolute, metavar="DIR", help="by default compare in the build folder")
    parser.add_argument("--work", type=absolute, metavar="DIR",
                        help="keeps inputs for the next run, about 5 GB; by default work in the output folder")
    for name, meaning in PEERS.items():
        parser.add_argument(f"--{name}", type=absolute, metavar="DIR", help=meaning)
    parser.add_argument("--ranks", type=positive, default=2, metavar="N", help="and the peers' threads; by default 2")
    parser.add_argument("--scale", type=int, choices=range(8, 23), default=18, metavar="S",
                        help="by default 18, which the targets are for; larger graphs have S + 2 and S + 4")
    parser.add_argument("--rounds", type=positive, metavar="N", help="turns of each side; by default 3 to 9")
    parser.add_argument("--limit", type=positive, default=600, metavar="SECONDS", help="for any one program")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--prepare", action="store_true", help="only fill the work folder")
    only.add_argument("--report", action="store_true", help="only print and plot what the output folder has")
    parser.add_argument("--page", type=absolute, metavar="FILE",
                        help="also put the tables into docs/performance.md, and the plots into a folder beside it")
    options = parser.parse_intermixed_args()

    def means(name: str, comparison: Comparison) -> bool:
        return f"{comparison.name}-".startswith(f"{name}-")

    for name in options.names:
        if not any(means(name, each) for each in ALL):
            parser.error(f"there is no comparison {name!r}; there are {', '.join(each.name for each in ALL)}")
    if not options.report and not (options.build / "tools/gdi").is_file():
        parser.error(f"{options.build} has no tools/gdi; pass a release build with --build")
    options.output = options.output or options.build / "compare"
    return options, [each for each in ALL if not options.names or any(means(name, each) for name in options.names)]


def machine(bench: Bench) -> str:
    model = re.search(r"(?m)^model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{bench.ranks} ranks, {len(os.sched_getaffinity(0))} cores, {model[1] if model else platform.machine()}"


def warn_unless_release(build: Path) -> None:
    path = build / "meson-info/intro-buildoptions.json"
    settings = {each["name"]: each["value"] for each in json.loads(path.read_text())} if path.exists() else {}
    if settings.get("optimization") != "3" or settings.get("b_sanitize") not in ("none", []):
        print(f"{build} is no release build, so its times mean little", file=sys.stderr)


def attempt(comparison: Comparison, bench: Bench, measures: bool) -> Outcome:
    began = time.monotonic()
    bench.checks = []
    try:
        comparison.prepare(bench)
        tables = comparison.measure(bench) if measures else []
        outcome = Outcome(comparison.name, "measured", tables=tables, checks=bench.checks, machine=machine(bench))
    except Skipped as reason:
        outcome = Outcome(comparison.name, "skipped", str(reason))
    except (Failed, OSError) as reason:
        outcome = Outcome(comparison.name, "failed", str(reason))
    except KeyError as missing:
        outcome = Outcome(comparison.name, "failed", f"a program did not report {missing}")
    outcome.seconds = time.monotonic() - began
    return outcome


def publish(folder: Path, new: list[Outcome]) -> list[Outcome]:
    outcomes = read_outcomes(folder / "results.json")
    for outcome in new:
        merge(outcomes, outcome)
    ordered = [outcomes[each.name] for each in ALL if each.name in outcomes]
    write_json(folder / "results.json", {"comparisons": [outcome.as_json() for outcome in ordered]})
    (folder / "results.md").write_text("\n\n".join([report.summary(ordered), *map(report.section, ordered)]) + "\n")
    return ordered


def present(options: argparse.Namespace, outcomes: list[Outcome]) -> None:
    print(report.summary(publish(options.output, [])))
    plotting = plots.can_plot()
    for outcome in outcomes:
        plot = options.output / f"{outcome.name}.svg"
        if plotting and outcome.status != "skipped":
            plots.draw_outcome(outcome, plot)
        if not options.page or outcome.status != "measured":
            continue
        link = f"plots/{plot.name}" if plotting and plot.exists() else None
        options.page.write_text(report.pasted(options.page.read_text(), outcome, link))
        if link:
            (options.page.parent / "plots").mkdir(exist_ok=True)
            shutil.copyfile(plot, options.page.parent / link)


def run(options: argparse.Namespace, chosen: list[Comparison]) -> list[Outcome]:
    bench = Bench(options.build, options.work or options.output / "work",
                  {name: getattr(options, name) for name in PEERS},
                  options.ranks, options.scale, options.rounds, options.limit)
    bench.work.mkdir(parents=True, exist_ok=True)
    warn_unless_release(options.build)
    outcomes = []
    for comparison in chosen:
        outcome = attempt(comparison, bench, not options.prepare)
        outcomes.append(outcome)
        if options.prepare:
            print(f"{outcome.name}: {outcome.reason or 'ready'}", flush=True)
        else:
            publish(options.output, [outcome])
            print(report.section(outcome), end="\n\n", flush=True)
    return outcomes


def main() -> int:
    options, chosen = parse_options()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        kept = read_outcomes(options.output / "results.json")
    except (OSError, ValueError, KeyError, TypeError):
        sys.exit(f"{options.output / 'results.json'} is not a file of perf/compare; choose another --output")
    try:
        if options.report:
            outcomes = [kept[each.name] for each in chosen if each.name in kept]
            if not outcomes:
                sys.exit(f"{options.output} has no such results")
            print(*map(report.section, outcomes), sep="\n\n", end="\n\n")
        else:
            options.output.mkdir(parents=True, exist_ok=True)
            outcomes = run(options, chosen)
        if not options.prepare:
            present(options, outcomes)
    except (OSError, LookupError) as trouble:
        sys.exit(str(trouble))
    except KeyboardInterrupt:
        return 130
    return int(any(outcome.status == "failed" or "missed" in outcome.verdicts() for outcome in outcomes))
