"""Results as Markdown."""
import math
import re
from typing import Iterable, Sequence

from .results import Outcome, Row, Table
from .stats import estimate


def figure(value: float) -> str:
    """With three significant digits."""
    if value == 0:
        return "0"
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


def with_interval(samples: Sequence[float]) -> str:
    found = estimate(samples)
    return figure(found.median) + (f" ({figure(found.low)} to {figure(found.high)})" if len(samples) > 1 else "")


def markdown_table(rows: Sequence[dict[str, str]]) -> str:
    """A column that is empty throughout is left out."""
    headings = [name for name in dict.fromkeys(name for row in rows for name in row) if any(r.get(name) for r in rows)]
    lines = [headings, *([row.get(name, "") for name in headings] for row in rows)]
    text = ["| " + " | ".join(cells) + " |" for cells in lines]
    return "\n".join([text[0], "|" + "---|" * len(headings), *text[1:]])


def cells_of(table: Table, row: Row) -> dict[str, str]:
    def median(samples: list[float]) -> str:
        return figure(estimate(samples).median) if samples else ""

    details = dict.fromkeys(name for each in table.rows for name in each.details)
    return {table.title: row.case,
            **{name: median(row.details.get(name, [])) for name in details},
            table.ours: median(row.ours) if table.by_ratio else with_interval(row.ours),
            table.theirs: median(row.theirs),
            "Ratio": with_interval(table.ratios(row)) if table.by_ratio else "",
            "Target": f"{row.target.side} {row.target.bound:g}: {table.verdict(row)}" if row.target else ""}


def tables_of(outcome: Outcome) -> list[str]:
    return [markdown_table([cells_of(table, row) for row in table.rows]) for table in outcome.tables]


def replace_block(page: str, name: str, text: str) -> str:
    """The page with the text between <!-- NAME --> and <!-- end -->."""
    block = re.search(rf"(?s)<!-- {re.escape(name)} -->\n(.*?)<!-- end -->", page)
    if not block:
        raise LookupError(f"the page has no lines <!-- {name} --> and <!-- end -->")
    return f"{page[:block.start(1)]}\n{text}\n\n{page[block.end(1):]}"


def pasted(page: str, outcome: Outcome, plot: str | None) -> str:
    parts = tables_of(outcome) + ([f"![The ratios of {outcome.name}]({plot})"] if plot else [])
    return replace_block(page, outcome.name, "\n\n".join(parts))


def section(outcome: Outcome) -> str:
    parts = [f"## {outcome.name}"]
    if outcome.status != "measured":
        parts.append(f"{outcome.status.capitalize()}: {outcome.reason}")
    parts += tables_of(outcome)
    if outcome.checks:
        parts.append("Checked: " + "; ".join(outcome.checks) + ".")
    return "\n\n".join(parts)


def summary(outcomes: Iterable[Outcome]) -> str:
    return markdown_table([{"Comparison": outcome.name, "Status": outcome.status,
                            "Targets met": str(outcome.verdicts().count("met")),
                            "Missed": str(outcome.verdicts().count("missed")),
                            "Seconds": f"{outcome.seconds:.0f}", "Machine": outcome.machine} for outcome in outcomes])
