"""The model's predictions beside real runs on 2 ranks."""
from dataclasses import dataclass

from .model import Cost, Fabric, medians, throughputs
from .runs import PROVIDERS, Json


@dataclass(frozen=True)
class Comparison:
    provider: str
    name: str
    size: int
    predicted: float
    measured: float

    @property
    def error(self) -> float:
        return self.predicted / self.measured - 1


class Check:
    def __init__(self, simulated: Json, measured: list[Json]) -> None:
        self.fabrics = {name: Fabric.fit([turn[name]["fabric"] for turn in measured]) for name in PROVIDERS}
        # Of each mix: what a transaction takes with no other rank to reach.
        self.local_time = {mix: 1e6 / rate for mix, rate in throughputs([turn["alone"] for turn in measured]).items()}
        self.transactions: list[Comparison] = []  # committed a second
        self.collectives: list[Comparison] = []  # microseconds

        pair = simulated["pair"]
        for provider, fabric in self.fabrics.items():
            for mix, rate in throughputs([turn[provider]["oltp"] for turn in measured]).items():
                cost = Cost.of_mix(pair["mixes"][mix], pair["runs"][0]["operations"])
                predicted = 2e6 / (self.local_time[mix] + fabric.time(cost))
                self.transactions.append(Comparison(provider, mix, 0, predicted, rate))
            # On 2 ranks each of these sends, and receives, its size once.
            times = medians([turn[provider]["fabric"] for turn in measured], "collectives", "mean_microseconds")
            self.collectives += [Comparison(provider, name, size, fabric.message.at(size), time)
                                 for (name, size), time in times.items()]
