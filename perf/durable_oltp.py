#!/usr/bin/env python3
"""Compares the LinkBench mix in memory and in a directory: durable_oltp.py GDI FOLDER [SCALE] [TURNS]

The modes take turns on 2 ranks, and each is compared with the run in memory of its own turn.
"""
import json
import statistics
import subprocess
import sys
from pathlib import Path


def throughput(command: str, scale: str, transactions: int, *flags: str) -> float:
    words = [command, "bench", "oltp", "-n", "2", "--json", "--mix", "linkbench", "--scale", scale,
             "--transactions", str(transactions), *flags]
    result = json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)
    return float(result["mixes"][0]["committed_per_second"])


def main(command: str, folder: str, scale: str = "20", turns: str = "3") -> None:
    path = str(Path(folder, "durable_oltp.db"))
    runs: dict[str, list[float]] = {"memory": [], "periodic": [], "each-commit": []}
    for _ in range(int(turns)):
        runs["memory"].append(throughput(command, scale, 1_000_000))
        runs["periodic"].append(throughput(command, scale, 1_000_000, "--path", path, "--sync", "periodic"))
        runs["each-commit"].append(throughput(command, scale, 10_000, "--path", path))
    for name, rates in runs.items():
        shares = " ".join(f"{rate / base:.3f}" for rate, base in zip(rates, runs["memory"]))
        print(f"{name:<12} {statistics.median(rates):>10.0f} committed/s; of that in memory: {shares}")


if __name__ == "__main__":
    if not 3 <= len(sys.argv) <= 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
