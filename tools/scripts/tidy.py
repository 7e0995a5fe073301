"""Usage: tidy.py BUILD_FOLDER SOURCE...

Runs clang-tidy on those unity files of the build that contain one of the sources. Most of its time goes into system
headers, which it then reads once for each target and not once for each file.
"""
from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def members(unit: Path, build: Path) -> list[Path]:
    if build not in unit.parents or "-unity" not in unit.name:
        return [unit]
    return [(build / name).resolve() for name in re.findall(r"#include ?<(.*)>", unit.read_text())]


def select_units(build: Path, sources: set[Path]) -> list[Path]:
    """Largest first, so that no core is left alone with a long one. A header stands for its folder."""
    folders = {source.parent for source in sources if source.suffix in (".h", ".hpp")}
    sizes = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = (build / entry["file"]).resolve()
        files = [file for file in members(unit, build) if file.exists()]
        if any(file in sources or file.parent in folders for file in files):
            sizes[unit] = sum(file.stat().st_size for file in files)
    return sorted(sizes, key=lambda unit: -sizes[unit])


def is_clean(unit: Path, build: Path) -> bool:
    start = time.monotonic()
    run = subprocess.run(
        ["clang-tidy-19", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "-p", str(build), str(unit)],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
    findings = re.sub(r"(?m)^\d+ warnings? generated\.\n", "", run.stdout)
    print(f"{findings}clang-tidy: {unit.name}, {time.monotonic() - start:.0f} s", flush=True)
    return run.returncode == 0


def main(build: Path, sources: set[Path]) -> int:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda unit: is_clean(unit, build), select_units(build, sources)))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), {Path(name).resolve() for name in sys.argv[2:]}))
