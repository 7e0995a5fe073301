"""Peers that run on Open MPI, and the programs of perf/peers/ that link with them."""
import hashlib
import json
import os
from pathlib import Path
from typing import Sequence

from .bench import Bench

PERF = Path(__file__).resolve().parent.parent
# The fastest that Open MPI 4.1 has on each transport.
TRANSPORTS = {"shm": {"osc": "sm", "btl": "self,vader"}, "tcp": {"osc": "pt2pt", "btl": "self,tcp"}}
ON_LOOPBACK = {"pml": "ob1", "btl_tcp_if_include": "lo", "oob_tcp_if_include": "lo", "if_base_do_not_resolve": "1"}
# Ours on the same transport.
PROVIDERS = {"shm": "mapped", "tcp": "tcp"}
TRANSPORT_NAMES = {"shm": "shared memory", "tcp": "TCP"}
OPTIMISED = ["-O3", "-DNDEBUG", "-DOMPI_SKIP_MPICXX", "-fcommon"]


def mpirun(bench: Bench, transport: str, *words: object, **settings: str) -> str:
    choices = [word for pair in {**TRANSPORTS[transport], **ON_LOOPBACK}.items() for word in ("--mca", *pair)]
    return bench.run(bench.peer("mpi", "bin/mpirun"), *(["--allow-run-as-root"] if os.geteuid() == 0 else []),
                     "-n", bench.ranks, "--map-by", "core", "--bind-to", "core", *choices, *words,
                     into=None, **settings)


def source_of_build(bench: Bench) -> Path:
    """So that a peer runs the very workload and generator that were built into our side."""
    return Path(json.loads(bench.built("meson-info/meson-info.json").read_text())["directories"]["source"])


def compiled(bench: Bench, name: str, flags: Sequence[object] = (), parts: Sequence[Path] = (),
             headers: Sequence[Path] = ()) -> Path:
    """perf/peers/NAME.cpp, linked with parts: files of C, and what the user has built. A change compiles it anew."""
    compiler = bench.peer("mpi", "bin/mpicxx")
    source = PERF / "peers" / f"{name}.cpp"
    digest = hashlib.sha256(str(compiler).encode())
    for file in source, *parts, *headers, *sorted(PERF.glob("*.hpp")), *sorted(PERF.glob("peers/*.hpp")):
        digest.update(file.read_bytes())

    def linkable(part: Path) -> Path:
        if part.suffix != ".c":
            return part
        made = bench.work / f"{part.stem}.o"
        bench.run(bench.peer("mpi", "bin/mpicc"), *OPTIMISED, *flags, "-c", part, "-o", made)
        return made

    return bench.cached(f"{name}-{digest.hexdigest()[:12]}", lambda path: bench.run(
        compiler, "-std=c++20", *OPTIMISED, *flags, source, *map(linkable, parts), "-o", path))


def on_reference(bench: Bench, name: str, folder: Path, parts: Sequence[Path]) -> Path:
    """A program for GDI-RMA. `folder` has the headers of its other parts."""
    library = bench.peer("reference", "src/libgdi.a")
    ours = source_of_build(bench) / "src"
    return compiled(bench, name, ["-isystem", library.parent, "-I", ours, "-I", folder], [*parts, library],
                    [ours / "gdi/bulk/kronecker.hpp", ours / "base/hash.hpp", *sorted(folder.glob("*.h"))])
