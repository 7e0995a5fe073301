"""Medians, and how far to trust them."""
import math
import statistics
from dataclasses import dataclass
from typing import Sequence


@dataclass(frozen=True)
class Estimate:
    median: float
    low: float
    high: float


def estimate(samples: Sequence[float]) -> Estimate:
    """The interval holds the true median with a chance of at least 95%, whatever the distribution.

    Fewer than six samples have no such interval, and get their whole range.
    """
    ordered = sorted(samples)
    count = len(ordered)
    dropped = 0
    while 2 * sum(math.comb(count, below) for below in range(dropped + 2)) <= 0.05 * 2 ** count:
        dropped += 1
    return Estimate(statistics.median(ordered), ordered[dropped], ordered[-1 - dropped])


def paired_ratios(ours: Sequence[float], theirs: Sequence[float]) -> list[float]:
    """Round by round, so that a slow minute of the machine cancels out."""
    return [mine / other for mine, other in zip(ours, theirs, strict=True)]
