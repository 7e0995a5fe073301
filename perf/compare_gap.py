#!/usr/bin/env python3
"""Times BFS, PageRank, WCC and SSSP beside the GAP benchmark suite, on the same graph and from the same sources.

The graph is an undirected Kronecker graph without loops or parallel edges. Each time is the least of all repeats in all
rounds, and a search's is the mean of that over its sources. GAP gets the better of its two PageRank programs, and the
best of several deltas. The exit status is 1 if a ratio is above the target.
"""
import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

TARGET = 1.5
# For each algorithm, the ways to run it in GAP.
GAP_RUNS = {
    "bfs": [["bfs"]],
    "pagerank": [[program, "-i", "10", "-t", "0"] for program in ("pr", "pr_spmv")],
    "wcc": [["cc"]],
    "sssp": [["sssp", "-d", delta] for delta in ("1", "2", "8")],
}


def output_of(*words: object, threads: int = 1) -> str:
    settings = {**os.environ, "OMP_NUM_THREADS": str(threads), "OMP_PROC_BIND": "true"}
    result = subprocess.run([str(word) for word in words], env=settings, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(f"{words[0]} failed: {result.stderr or result.stdout}")
    return result.stdout


def write_graph(options: argparse.Namespace, scale: int, stem: Path) -> None:
    """The list of vertices comes last, and so shows that the other files are whole."""
    if stem.with_suffix(".v").exists():
        return
    edges = stem.with_suffix(".wel")
    with edges.open("w") as file:
        subprocess.run([options.build / "perf/kronecker_edges", str(scale)], stdout=file, check=True)
    for flags, suffix in (["-b"], ".sg"), (["-w", "-b"], ".wsg"):
        # The converter's -w takes no file, whatever its help says.
        output_of(options.gap / "converter", "-sf", edges, *flags, stem.with_suffix(suffix), threads=options.ranks)
    stem.with_suffix(".v").write_text("".join(f"{vertex}\n" for vertex in range(1 << scale)))


def gap_seconds(options: argparse.Namespace, stem: Path, name: str, source: str, edges: int) -> float:
    graph = stem.with_suffix(".wsg" if name == "sssp" else ".sg")
    times: list[float] = []
    for program, *flags in GAP_RUNS[name]:
        text = output_of(options.gap / program, "-f", graph, "-n", options.repeats, *flags,
                         *(["-r", source] if source else []), threads=options.ranks)
        if f" {edges} undirected edges" not in text:
            sys.exit(f"GAP does not see the same {edges} edges:\n{text}")
        times += map(float, re.findall(r"Trial Time: +(\S+)", text))
    return min(times)


def compare(options: argparse.Namespace, scale: int, folder: Path) -> list[dict[str, float | str]]:
    stem = folder / f"kronecker-{scale}"
    write_graph(options, scale, stem)
    # By algorithm, column and source.
    times: dict[str, dict[str, dict[str, list[float]]]] = {name: {} for name in options.algorithms}
    for _ in range(options.rounds):
        report = json.loads(output_of(
            options.build / "tools/gdi", "bench", "olap", stem.with_suffix(".wel"),
            "--vertices", stem.with_suffix(".v"), "--undirected", "--dedupe", "-n", options.ranks,
            "--repeats", options.repeats, "--sources", options.sources,
            "--json", *(f"--algorithm={name}" for name in options.algorithms)))
        for row in report["algorithms"]:
            for run in row.get("sources", [{**row, "id": ""}]):
                measured = {"projection_seconds": row["projection_seconds"], "compute_seconds": run["compute_seconds"],
                            "gap_seconds": gap_seconds(options, stem, row["name"], run["id"], report["edges"])}
                for column, seconds in measured.items():
                    times[row["name"]].setdefault(column, {}).setdefault(run["id"], []).append(seconds)

    rows: list[dict[str, float | str]] = []
    for name, columns in times.items():
        best: dict[str, float] = {column: mean([min(runs) for runs in by_source.values()])
                                  for column, by_source in columns.items()}
        rows.append({"scale": scale, "algorithm": name, **best, "ratio": best["compute_seconds"] / best["gap_seconds"]})
    return rows


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gap", type=Path, help="a folder in which GAP has been built")
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parent.parent / "build",
                        help="a release build of this project")
    parser.add_argument("--scales", type=int, nargs="+", default=[18, 20])
    parser.add_argument("--algorithms", nargs="+", choices=list(GAP_RUNS), default=list(GAP_RUNS))
    parser.add_argument("--ranks", type=int, default=2, help="our ranks, and GAP's threads")
    parser.add_argument("--rounds", type=int, default=2, help="how often we and GAP take turns")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--sources", type=int, default=4)
    parser.add_argument("--graphs", type=Path, help="an existing folder that keeps the graph files for the next run")
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    needed = [options.gap / run[0] for name in options.algorithms for run in GAP_RUNS[name]]
    needed += [options.gap / "converter", options.build / "tools/gdi", options.build / "perf/kronecker_edges"]
    for program in needed:
        if not program.is_file():
            parser.error(f"{program} is missing; build it first")

    with tempfile.TemporaryDirectory(prefix="gdi-gap-") as scratch:
        rows = [row for scale in options.scales for row in compare(options, scale, options.graphs or Path(scratch))]
    if options.json:
        print(json.dumps(rows, indent=2))
    else:
        print("scale  algorithm  projection ms  compute ms   GAP ms  ratio")
        for row in rows:
            projection, compute, gap = (1000 * float(row[f"{part}_seconds"])
                                        for part in ("projection", "compute", "gap"))
            print(f"{row['scale']:<7}{row['algorithm']:<9}{projection:15.1f}{compute:12.2f}{gap:9.2f}"
                  f"{float(row['ratio']):7.2f}")
    return int(any(float(row["ratio"]) > TARGET for row in rows))


if __name__ == "__main__":
    sys.exit(main())
