"""Runs the programs of a build, and gathers what they print."""
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

Json = dict[str, Any]

PROVIDERS = ("mapped", "shm", "tcp")
RANKS_PER_HOST = 16
SIZES = (8, 4 << 10, 32 << 10, 256 << 10, 1 << 20)
# The graph of the real runs, and of the simulated run that they are predicted from.
CHECK_SCALE = 15
TRANSACTIONS = {"mapped": 30_000, "shm": 10_000, "tcp": 3_000}


def output_of(*words: object) -> Json:
    command = [str(word) for word in words]
    print(" ".join(command), file=sys.stderr)
    result: Json = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return result


def simulate(build: Path, most_ranks: int) -> Json:
    """Counts are not timed, so two programs run at once."""
    def ranks(*counts: int) -> str:
        return ",".join(str(count) for count in counts if count <= most_ranks)

    jobs: dict[str, tuple[object, ...]] = {
        "transactions": ("transactions", "--ranks", ranks(16, 64, 256, 1024)),
        "job": ("job", "--ranks", ranks(32, 64, 256, 1024), "--ranks-per-host", RANKS_PER_HOST),
        # These pools are too small for spares, as those of a very large job are.
        "without_spares": ("transactions", "--ranks", 128, "--memory", 8),
        "pair": ("transactions", "--ranks", 2, "--fabric", "software", "--scale", CHECK_SCALE, "--transactions", 1500),
    }
    with ThreadPoolExecutor(2) as pool:
        return dict(zip(jobs, pool.map(lambda job: output_of(build / "perf/scale/scale_counts", *job), jobs.values())))


def measure(build: Path, turns: int) -> list[Json]:
    """In each turn, every provider's fabric figures are taken just before its transactions."""
    def bench(name: str, ranks: int, provider: str, *flags: object) -> Json:
        return output_of(build / "tools/gdi", "bench", name, "-n", ranks, "--provider", provider, "--json", *flags)

    def oltp(ranks: int, provider: str) -> Json:
        return bench("oltp", ranks, provider, "--scale", CHECK_SCALE, "--transactions", TRANSACTIONS[provider])

    def fabric(provider: str) -> Json:
        figures = bench("fabric", 2, provider, "--sizes", ",".join(map(str, SIZES)), "--seconds", 0.03)
        for row in figures["latency"]:
            del row["histogram"]
        return figures

    return [{"alone": oltp(1, "mapped"),
             **{provider: {"fabric": fabric(provider), "oltp": oltp(2, provider)} for provider in PROVIDERS}}
            for _ in range(turns)]
