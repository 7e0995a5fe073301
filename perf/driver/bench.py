"""What a comparison works with: our build, the peers' paths, the work folder and the taking of turns."""
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Callable, Sequence, TypeVar

from .programs import Failed, Json, Samples, output_of, parse_json, parse_samples
from .results import Table

T = TypeVar("T")


class Skipped(Exception):
    """A peer was not given, or is not built."""


@dataclass
class Bench:
    build: Path
    work: Path
    peers: dict[str, Path | None]
    ranks: int
    scale: int
    rounds: int | None
    limit: float
    checks: list[str] = field(default_factory=list)

    def peer(self, name: str, part: str = "") -> Path:
        folder = self.peers[name]
        if folder is None:
            raise Skipped(f"--{name} was not given")
        if not (folder / part).exists():
            raise Skipped(f"{folder / part} does not exist")
        return folder / part

    def built(self, part: str) -> Path:
        if not (self.build / part).is_file():
            raise Failed(f"{self.build / part} is missing; build it first")
        return self.build / part

    def run(self, *words: object, into: IO[str] | None = None, **settings: str) -> str:
        """Settings of ours that the caller's shell holds would make the sides differ."""
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("GDI_")}
        return output_of(words, self.limit, {**inherited, **settings}, into)

    def gdi(self, *words: object) -> Json:
        return parse_json(self.run(self.built("tools/gdi"), *words, "-n", self.ranks, "--json"))

    def launch(self, program: str, *words: object, provider: str = "mapped", ranks: int = 0) -> Samples:
        """One of the programs of perf/."""
        return parse_samples(self.run(self.built("tools/gdi"), "run", "-n", ranks or self.ranks, "--provider", provider,
                                      "--", self.built(f"perf/{program}"), *words))

    def cached(self, name: str, make: Callable[[Path], object]) -> Path:
        """A file of the work folder. `make` writes it under another name, so that one that exists is whole."""
        path = self.work / name
        if not path.exists():
            part = self.work / f"part-{name}"
            make(part)
            part.replace(path)
        return path

    def once(self, name: str, work: Callable[[], object]) -> None:
        """For work that fills the work folder under names of its own."""
        def mark(path: Path) -> None:
            work()
            path.touch()

        self.cached(f"{name}-scale{self.scale}-ranks{self.ranks}.done", mark)

    def alternate(self, rounds: int, *sides: Callable[[], T]) -> list[list[T]]:
        """Each side's results. Every round runs all sides, in the opposite order to the round before."""
        results: list[list[T]] = [[] for _ in sides]
        for turn in range(self.rounds or rounds):
            for side, found in list(zip(sides, results))[::-1 if turn % 2 else 1]:
                found.append(side())
        return results

    def same(self, what: str, values: Sequence[float], within: float = 0) -> None:
        """Fails the comparison if the sides did different work."""
        if max(values) - min(values) > within:
            raise Failed(f"the sides differ in {what}: from {min(values):.10g} to {max(values):.10g}")
        if what not in self.checks:
            self.checks.append(what)


@dataclass(frozen=True)
class Comparison:
    name: str
    summary: str
    measure: Callable[[Bench], list[Table]]
    # Fills the work folder, which measuring would otherwise do.
    prepare: Callable[[Bench], object] = lambda bench: None


def column(runs: Sequence[Samples], name: str, factor: float = 1) -> list[float]:
    return [factor * value for run in runs for value in run[name]]
