"""The command line of perf/sweep, and its jobs."""
import argparse
import json
import math
import re
import shlex
import shutil
import signal
import sys
from dataclasses import dataclass
from pathlib import Path

from . import sweep_report
from .arguments import absolute, positive
from .programs import Failed, Json, output_of, parse_json
from .results import write_json

DESCRIPTION = """Runs the transaction mixes and the algorithms on Kronecker graphs over several numbers of ranks.

Each finished job is kept in the output folder, so the same command resumes a sweep that was cut short, and one with
more ranks or rounds extends it. The results of the jobs asked for go to results.json, results.md, weak.svg and
strong.svg. The exit status is 1 if a job failed; the others still run."""
EXAMPLES = """examples:
  perf/sweep out --ranks 1 2 4 --weak 14 --strong 16
  perf/sweep out --ranks 128 256 512 --weak 19 --strong 26 --ranks-per-node 32 \\
      --launcher 'srun --mpi=pmix -K1 -N {nodes} -n {ranks}'"""
MIXES = ["read-mostly", "read-intensive", "write-intensive", "linkbench"]
ALGORITHMS = ["bfs", "khop", "pagerank", "wcc", "cdlp", "lcc", "sssp", "gcn", "bi2"]
MOST_SCALE = 40
# Jobs that differ in these do not belong in one folder.
SETTINGS = ["launcher", "ranks_per_node", "oltp_flags", "olap_flags"]


@dataclass(frozen=True)
class Point:
    workload: str
    scale: int
    ranks: int

    def path(self, folder: Path, turn: int) -> Path:
        return folder / "jobs" / f"{self.workload}-scale{self.scale}-ranks{self.ranks}-round{turn + 1}.json"


def weak_scale(per_rank: int, ranks: int) -> int:
    """A graph's size is a power of two, so other numbers of ranks get the nearest."""
    return per_rank + round(math.log2(ranks))


def words_of(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as trouble:
        raise argparse.ArgumentTypeError(f"{text!r}: {str(trouble).lower()}") from None


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=DESCRIPTION, epilog=EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("output", type=absolute, metavar="FOLDER")
    parser.add_argument("--ranks", type=positive, nargs="+", required=True, metavar="N")
    parser.add_argument("--weak", type=positive, metavar="S", help="weak scaling, with 2^S vertices for each rank")
    parser.add_argument("--strong", type=positive, metavar="S", help="strong scaling, with 2^S vertices in all")
    parser.add_argument("--workloads", nargs="+", choices=MIXES + ALGORITHMS, default=MIXES + ALGORITHMS,
                        metavar="NAME", help=f"by default all: {', '.join(MIXES + ALGORITHMS)}")
    parser.add_argument("--launcher", type=words_of, metavar="TEMPLATE",
                        help="what goes before the command, with {ranks} and {nodes} filled in; no shell reads it. "
                             "By default `gdi run` on this host")
    parser.add_argument("--ranks-per-node", type=positive, metavar="N", help="for {nodes}")
    parser.add_argument("--gdi", metavar="PATH", help="the command; by default build/gdi, or else the installed one")
    for name in "oltp", "olap":
        parser.add_argument(f"--{name}-flags", type=words_of, default=[], metavar="FLAGS",
                            help=f"more for `gdi bench {name}`, written as --{name}-flags='--memory 2G'")
    parser.add_argument("--rounds", type=positive, default=3, metavar="N", help="runs of each job; by default 3")
    parser.add_argument("--limit", type=positive, metavar="SECONDS", help="for any one job; by default none")
    parser.add_argument("--dry-run", action="store_true", help="only print the commands that are still to run")
    options = parser.parse_args()

    if not options.weak and not options.strong:
        parser.error("pass --weak, --strong or both")
    if max(weak_scale(options.weak or 0, max(options.ranks)), options.strong or 0) > MOST_SCALE:
        parser.error(f"a graph's scale can be at most {MOST_SCALE}")
    names = set(re.findall(r"\{(\w*)\}", " ".join(options.launcher or [])))
    if options.launcher is not None and names not in ({"ranks"}, {"ranks", "nodes"}):
        parser.error("--launcher must have {ranks}, may have {nodes}, and nothing else in braces")
    if "nodes" in names and not options.ranks_per_node:
        parser.error("{nodes} needs --ranks-per-node")
    built = str(Path(__file__).resolve().parents[2] / "build/gdi")
    found = shutil.which(options.gdi) if options.gdi else shutil.which(built) or shutil.which("gdi")
    if not found:
        parser.error(f"cannot find {options.gdi or 'gdi'}; name the command with --gdi")
    options.gdi = str(absolute(found))
    return options


def points_of(options: argparse.Namespace) -> list[tuple[str, Point]]:
    return [(scaling, Point(workload, weak_scale(scale, ranks) if scaling == "weak" else scale, ranks))
            for scaling, scale in (("weak", options.weak), ("strong", options.strong)) if scale
            for workload in dict.fromkeys(options.workloads) for ranks in sorted(set(options.ranks))]


def command_for(options: argparse.Namespace, point: Point) -> list[str]:
    nodes = math.ceil(point.ranks / (options.ranks_per_node or 1))
    launcher = [word.replace("{ranks}", str(point.ranks)).replace("{nodes}", str(nodes))
                for word in options.launcher or [options.gdi, "run", "-n", "{ranks}", "--"]]
    work = (["oltp", "--mix", point.workload, *options.oltp_flags] if point.workload in MIXES
            else ["olap", "--algorithm", point.workload, *options.olap_flags])
    return [*launcher, options.gdi, "bench", *work, "--scale", str(point.scale), "--json"]


def claim_folder(options: argparse.Namespace) -> None:
    settings = {name: getattr(options, name) for name in SETTINGS}
    path = options.output / "settings.json"
    if path.exists():
        kept = json.loads(path.read_text())
        for name in SETTINGS:
            if kept.get(name) != settings[name]:
                sys.exit(f"{options.output} holds a sweep with another --{name.replace('_', '-')}; use a new folder")
    elif (options.output / "results.json").exists():
        sys.exit(f"{options.output} holds results that are not a sweep's; use a new folder")
    elif not options.dry_run:
        (options.output / "jobs").mkdir(parents=True, exist_ok=True)
        write_json(path, settings)


def run_job(options: argparse.Namespace, point: Point) -> Json:
    found = parse_json(output_of(command_for(options, point), options.limit))
    if found.get("ranks") != point.ranks:
        raise Failed(f"the job had {found.get('ranks')} ranks and not {point.ranks}; the launcher must offer PMIx")
    return found


def run_jobs(options: argparse.Namespace, points: list[Point]) -> bool:
    """Round by round and small jobs first, so that a sweep that is cut short has whole curves. Whether all ran."""
    due = [(point, path) for turn in range(options.rounds) for point in sorted(points, key=lambda each: each.ranks)
           if not (path := point.path(options.output, turn)).exists()]
    failed: set[Point] = set()
    for index, (point, path) in enumerate(due):
        if options.dry_run:
            print(shlex.join(command_for(options, point)))
        elif point not in failed:
            print(f"{index + 1} of {len(due)}: {path.stem}", file=sys.stderr)
            try:
                write_json(path, run_job(options, point))
            except Failed as trouble:
                print(f"failed: {trouble}", file=sys.stderr)
                failed.add(point)
    return not failed


def finished_series(options: argparse.Namespace) -> list[Json]:
    entries = []
    for scaling, point in points_of(options):
        paths = [point.path(options.output, turn) for turn in range(options.rounds)]
        if runs := [json.loads(path.read_text()) for path in paths if path.exists()]:
            entries += sweep_report.series_of(scaling, point.scale, point.ranks, runs)
    return entries


def main() -> int:
    options = parse_options()
    # As when a batch job's time is up.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        claim_folder(options)
        try:
            status = 0 if run_jobs(options, list(dict.fromkeys(point for _, point in points_of(options)))) else 1
        except KeyboardInterrupt:
            status = 130
        if not options.dry_run:
            print(sweep_report.publish(options.output, finished_series(options)))
    except OSError as trouble:
        sys.exit(str(trouble))
    except json.JSONDecodeError as trouble:
        sys.exit(f"a file in {options.output} is damaged ({trouble}); remove it")
    return status
