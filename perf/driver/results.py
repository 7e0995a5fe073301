"""What a comparison finds, and how it is kept on disk."""
import json
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from .stats import Estimate, estimate, paired_ratios


@dataclass(frozen=True)
class Target:
    side: Literal["at least", "at most"]
    bound: float

    def is_met_by(self, value: float) -> bool:
        return value >= self.bound if self.side == "at least" else value <= self.bound


@dataclass
class Row:
    """Lists hold one sample a round."""
    case: str
    ours: list[float]
    theirs: list[float] = field(default_factory=list)
    target: Target | None = None
    # Further columns, by heading.
    details: dict[str, list[float]] = field(default_factory=dict)
    # Rows with a curve are plotted as lines over their sizes in bytes.
    curve: str = ""
    size: int = 0


@dataclass
class Table:
    title: str
    # The headings of the two sides, with their units. A table of ours alone leaves the second empty.
    ours: str
    theirs: str
    rows: list[Row]
    # Whether targets bound the ratio of ours to theirs, or else our own figure.
    by_ratio: bool = True

    def ratios(self, row: Row) -> list[float]:
        return paired_ratios(row.ours, row.theirs)

    def judged(self, row: Row) -> Estimate:
        return estimate(self.ratios(row) if self.by_ratio else row.ours)

    def verdict(self, row: Row) -> str:
        if row.target is None:
            return ""
        return "met" if row.target.is_met_by(self.judged(row).median) else "missed"


@dataclass
class Outcome:
    name: str
    status: Literal["measured", "skipped", "failed"]
    # Why it was skipped or failed.
    reason: str = ""
    tables: list[Table] = field(default_factory=list)
    # What was found to be the same on both sides.
    checks: list[str] = field(default_factory=list)
    seconds: float = 0
    machine: str = ""

    def verdicts(self) -> list[str]:
        return [table.verdict(row) for table in self.tables for row in table.rows if row.target]

    def as_json(self) -> dict[str, Any]:
        whole = asdict(self)
        for table, written in zip(self.tables, whole["tables"]):
            for row, cells in zip(table.rows, written["rows"]):
                cells.update(judged=asdict(table.judged(row)), verdict=table.verdict(row))
        return whole

    @staticmethod
    def from_json(whole: dict[str, Any]) -> "Outcome":
        def row_from(cells: dict[str, Any]) -> Row:
            kept = {key: value for key, value in cells.items() if key not in ("judged", "verdict", "target")}
            return Row(**kept, target=Target(**cells["target"]) if cells["target"] else None)

        tables = [replace(Table(**table), rows=[row_from(cells) for cells in table["rows"]])
                  for table in whole["tables"]]
        return replace(Outcome(**whole), tables=tables)


def write_json(path: Path, value: object) -> None:
    """A file is whole or absent, so an interrupted run can be resumed."""
    part = path.with_name(path.name + ".part")
    part.write_text(json.dumps(value, indent=1) + "\n")
    part.replace(path)


def read_outcomes(path: Path) -> dict[str, Outcome]:
    if not path.exists():
        return {}
    return {whole["name"]: Outcome.from_json(whole) for whole in json.loads(path.read_text())["comparisons"]}


def merge(outcomes: dict[str, Outcome], new: Outcome) -> None:
    """The newer stands, except that a run without a peer does not wipe out one with it."""
    if new.status != "skipped" or new.name not in outcomes:
        outcomes[new.name] = new
