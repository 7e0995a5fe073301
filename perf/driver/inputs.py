"""The generator's graph as files, which are kept in the work folder."""
from pathlib import Path

from .bench import Bench


def vertex_file(bench: Bench, scale: int, suffix: str, header: str = "") -> Path:
    def write(path: Path) -> None:
        with path.open("w") as file:
            file.write(header)
            file.writelines(f"{vertex}\n" for vertex in range(1 << scale))

    return bench.cached(f"vertices-{scale}{suffix}", write)


def edge_file(bench: Bench, scale: int, suffix: str, *words: str) -> Path:
    def write(path: Path) -> None:
        with path.open("w") as file:
            bench.run(bench.built("perf/kronecker_edges"), scale, *words, into=file)

    return bench.cached(f"edges-{scale}{suffix}", write)


def tables(bench: Bench, scale: int) -> tuple[Path, Path]:
    """All vertices and the distinct edges, as CSV."""
    return vertex_file(bench, scale, ".csv", "id\n"), edge_file(bench, scale, ".csv", "csv")


def lists(bench: Bench, scale: int) -> tuple[Path, Path]:
    """All vertices, and the edges with weights and repeats."""
    return vertex_file(bench, scale, ".v"), edge_file(bench, scale, ".wel")
