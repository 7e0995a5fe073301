"""The tables of the page, by the names of their markers."""
from statistics import median
from typing import Iterable, Sequence

from .. import report
from .check import Check, Comparison
from .projection import PAPER_CORES, Projection
from .runs import PROVIDERS, SIZES, Json

COLLECTIVES = {"barrier": "Barrier", "broadcast": "Broadcast, 8 B", "reduce": "Reduce, 8 B",
               "allreduce": "Allreduce, 8 B", "long_allreduce": "Allreduce, 64 KiB", "allgather": "Allgather, 8 B each",
               "scan": "Scan, 8 B", "alltoall": "Alltoall, 8 B each", "create_database": "Creating a database"}


def figure(value: float) -> str:
    """Without trailing zeros, since most of these are exact counts."""
    whole, _, fraction = report.figure(value).partition(".")
    return f"{whole}.{fraction}".rstrip("0").rstrip(".")


def size_text(size: float) -> str:
    for shift, unit in ((30, "GiB"), (20, "MiB"), (10, "KiB")):
        if size >= 1 << shift:
            return f"{figure(size / (1 << shift))} {unit}"
    return f"{size:.0f} B"


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    assert len(set(head)) == len(head), "columns go by their headings"
    return report.markdown_table([dict(zip(head, row, strict=True)) for row in rows])


def transaction_counts(simulated: Json) -> str:
    runs = simulated["transactions"]["runs"]
    columns = [run["operations"] for run in (*runs, simulated["without_spares"]["runs"][0])]
    return table(["Trips / messages / bytes", *(f"{run['ranks']:,} ranks" for run in runs), "Without spares"],
                 ([f"`{name}`", *("{trips:.1f} / {messages:.1f} / {bytes:,.0f}".format(**column[name])
                                  for column in columns)] for name in columns[0]))


def collective_counts(runs: list[Json]) -> str:
    def cell(counts: Json) -> str:
        messages = counts["network_messages"]
        return (f"{messages['most']} / {messages['total']:,} / {size_text(counts['network_bytes']['most'])} / "
                f"{counts['trips']['most']}")

    return table(["Messages, most / in all / bytes, most / trips, most", *(f"{run['ranks']:,} ranks" for run in runs)],
                 ([title, *(cell(run["collectives"][name]) for run in runs)] for name, title in COLLECTIVES.items()))


def job_counts(runs: list[Json]) -> str:
    """The last column continues the line through the two largest jobs."""
    def row(title: str, part: str, key: str) -> list[str]:
        values = [run[part][key] for run in runs]
        slope = (values[-1] - values[-2]) / (runs[-1]["ranks"] - runs[-2]["ranks"])
        values.append(values[-1] + slope * (PAPER_CORES - runs[-1]["ranks"]))
        return [title, *(size_text(value) if "bytes" in key else f"{value:,.0f}" for value in values)]

    resident = [size_text(run["memory"]["resident_window_bytes"]) for run in runs]
    return table(["Per rank", *(f"{run['ranks']:,} ranks" for run in runs), f"{PAPER_CORES:,}, projected"],
                 [row("Exchanges through the launcher", "start_up", "exchanges"),
                  row("Records read in them", "start_up", "records"), row("Their size", "start_up", "bytes"),
                  row("Heap", "memory", "heap_bytes"),
                  ["Touched pages of rank 0's windows and buffers", *resident, "-"]])


def parameters(check: Check, projection: Projection) -> str:
    fabrics = {**{f"`{name}`, fitted": fabric for name, fabric in check.fabrics.items()},
               "RDMA, **assumed**": projection.machine.fabric}
    return table(["Fabric", "L, µs", "g, µs", "1 / G, GB/s", "α, µs", "1 / β, GB/s"],
                 ([name, *map(figure, (fabric.trip, fabric.gap, 1e-3 / fabric.per_byte, fabric.message.fixed,
                                       1e-3 / fabric.message.per_byte))] for name, fabric in fabrics.items()))


def transaction_check(check: Check) -> str:
    found = {(each.name, each.provider): each for each in check.transactions}

    def cell(each: Comparison) -> str:
        return f"{figure(each.predicted / 1e3)} / {figure(each.measured / 1e3)} ({each.error:+.0%})"

    return table(["Thousands a second, predicted / measured", "t, µs", *(f"`{name}`" for name in PROVIDERS)],
                 ([mix, figure(time), *(cell(found[mix, name]) for name in PROVIDERS)]
                  for mix, time in check.local_time.items()))


def collective_check(check: Check) -> str:
    found = {(each.name, each.size, each.provider): each for each in check.collectives}
    shown = [("barrier", 0), *((name, size) for name in ("allreduce", "alltoall") for size in SIZES[::2])]

    def cell(each: Comparison) -> str:
        return f"{figure(each.predicted)} / {figure(each.measured)} ({each.error:+.0%})"

    return table(["µs, predicted / measured", *(f"`{name}`" for name in PROVIDERS)],
                 ([name + (f", {size_text(size)}" if size else ""),
                   *(cell(found[name, size, provider]) for provider in PROVIDERS)] for name, size in shown))


def errors(check: Check) -> str:
    def cell(comparisons: list[Comparison], provider: str) -> str:
        sizes = [abs(each.error) for each in comparisons if each.provider == provider and each.name != "broadcast"]
        return f"{median(sizes):.0%} / {max(sizes):.0%}"

    return table(["Error, median / worst", *(f"`{name}`" for name in PROVIDERS)],
                 ([title, *(cell(comparisons, name) for name in PROVIDERS)]
                  for title, comparisons in (("Transactions", check.transactions), ("Collectives", check.collectives))))


def outlook(projection: Projection) -> str:
    def row(mix: str) -> list[str]:
        weak, strong = projection.weak(mix, PAPER_CORES), projection.strong(mix, PAPER_CORES)
        return [mix, figure(weak.committed_per_second / 1e9), f"{weak.failed_share:.2%}",
                figure(strong.committed_per_second / 1e9), f"{strong.failed_share:.2%}", weak.limit]

    machine = projection.machine
    return (table([f"Projected for {PAPER_CORES:,} ranks", "Weak, billions a second", "Weak, failed",
                   "Strong, billions a second", "Strong, failed", "Limited by"], map(row, projection.mixes)) +
            f"\n\nThis assumes {machine.ranks_per_host} ranks on each host, which share "
            f"{figure(machine.messages_per_second / 1e6)} million operations a second. An allreduce of 8 bytes\n"
            f"would take {figure(projection.allreduce(PAPER_CORES))} µs.")


def all_tables(simulated: Json, check: Check, projection: Projection) -> dict[str, str]:
    runs = simulated["job"]["runs"]
    return {"transactions": transaction_counts(simulated), "collectives": collective_counts(runs),
            "job": job_counts(runs), "parameters": parameters(check, projection),
            "transaction-check": transaction_check(check), "collective-check": collective_check(check),
            "errors": errors(check), "projection": outlook(projection)}


def fill_in(page: str, tables: dict[str, str]) -> str:
    for name, text in tables.items():
        page = report.replace_block(page, name, text)
    return page
