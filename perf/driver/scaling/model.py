"""The latency-bandwidth model. All times are in microseconds."""
from dataclasses import dataclass
from statistics import fmean, median
from typing import Iterable

from .runs import Json


@dataclass(frozen=True)
class Cost:
    """What a transaction sends, on average."""
    trips: float
    messages: float
    bytes: float

    @staticmethod
    def of_mix(shares: dict[str, float], operations: Json) -> "Cost":
        return Cost(*(sum(share * operations[name][key] for name, share in shares.items())
                      for key in ("trips", "messages", "bytes")))


@dataclass(frozen=True)
class Line:
    fixed: float
    per_byte: float

    def at(self, size: float) -> float:
        return self.fixed + self.per_byte * size

    @staticmethod
    def fit(points: Iterable[tuple[float, float]]) -> "Line":
        """Least squares of the relative error, so that the longest times do not decide alone."""
        rows = [(1 / time, size / time) for size, time in points]
        aa, ab, bb = (sum(row[i] * row[j] for row in rows) for i, j in ((0, 0), (0, 1), (1, 1)))
        a, b = (sum(row[i] for row in rows) for i in (0, 1))
        determinant = aa * bb - ab * ab
        return Line((a * bb - b * ab) / determinant, (b * aa - a * ab) / determinant)


@dataclass(frozen=True)
class Fabric:
    trip: float  # one awaited operation
    gap: float  # each further operation of a trip
    per_byte: float
    message: Line  # of a collective, one way
    # Whether the target's CPU does half the work. A rank then also serves as much as it sends.
    software: bool

    def time(self, cost: Cost) -> float:
        streamed = max(cost.messages - cost.trips, 0) * self.gap + cost.bytes * self.per_byte
        return cost.trips * self.trip + streamed * (2 if self.software else 1)

    @staticmethod
    def fit(turns: list[Json]) -> "Fabric":
        """Takes the outputs of `gdi bench fabric`. Of the collectives, it looks at the broadcast alone."""
        latency = medians(turns, "latency", "mean_microseconds")
        rate = medians(turns, "message_rate", "operations_per_second")
        collectives = medians(turns, "collectives", "mean_microseconds")
        gets = Line.fit((size, time) for (name, size), time in latency.items() if name == "get")
        return Fabric(trip=fmean(latency[name, 8] for name in ("get", "put", "compare_swap")),
                      gap=fmean(1e6 / each for each in rate.values()),
                      per_byte=gets.per_byte,
                      message=Line.fit((size, time) for (name, size), time in collectives.items()
                                       if name == "broadcast"),
                      software=turns[0]["provider"] != "mapped")


def medians(turns: list[Json], part: str, key: str) -> dict[tuple[str, int], float]:
    """By operation and size."""
    samples: dict[tuple[str, int], list[float]] = {}
    for turn in turns:
        for row in turn[part]:
            samples.setdefault((row["operation"], row["bytes"]), []).append(row[key])
    return {name: median(values) for name, values in samples.items()}


def throughputs(turns: list[Json]) -> dict[str, float]:
    """Of each mix, in the outputs of `gdi bench oltp`."""
    return {mix["name"]: median(turn["mixes"][index]["committed_per_second"] for turn in turns)
            for index, mix in enumerate(turns[0]["mixes"])}


def doublings(members: int) -> int:
    return (members - 1).bit_length()


def allreduce_steps(members: int) -> int:
    """Messages in a row. Those beyond a power of two go through a deputy, there and back."""
    return doublings(members) + (0 if members & (members - 1) == 0 else 1)
