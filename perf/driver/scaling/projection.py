"""The model on a machine that nobody has measured."""
import math
from dataclasses import dataclass

from .check import Check
from .model import Cost, Fabric, Line, allreduce_steps, doublings
from .runs import Json

PAPER_CORES = 121_680
WEAK_VERTICES_PER_RANK = 2**35 / PAPER_CORES
STRONG_VERTICES = 2**26
# Vertices that each operation writes. A deletion also writes its neighbours, of which it has 32 at most on average.
WRITTEN = {"update_property": 1, "add_vertex": 1, "add_edge": 2, "delete_vertex": 33}


@dataclass(frozen=True)
class Machine:
    ranks_per_host: int
    trip: float  # microseconds
    gap: float
    # Of a host's network interface, which its ranks share.
    bytes_per_second: float
    messages_per_second: float

    @property
    def fabric(self) -> Fabric:
        per_byte = 1e6 / self.bytes_per_second
        return Fabric(self.trip, self.gap, per_byte, Line(self.trip / 2, per_byte), software=False)


@dataclass(frozen=True)
class Outlook:
    committed_per_second: float
    failed_share: float
    limit: str


class Projection:
    def __init__(self, simulated: Json, check: Check, machine: Machine) -> None:
        self.machine = machine
        self.check = check
        self.mixes: dict[str, dict[str, float]] = simulated["transactions"]["mixes"]
        # The counts of the largest jobs: the size at which spares end is not modelled, so the dearer ones serve.
        self.operations: Json = simulated["without_spares"]["runs"][0]["operations"]
        self.remote_share = 1 - 1 / simulated["without_spares"]["runs"][0]["ranks"]
        for run in simulated["job"]["runs"]:
            counted = run["collectives"]["allreduce"]["network_messages"]["most"]
            if counted != doublings(run["hosts"]):
                raise ValueError(f"an allreduce on {run['hosts']} hosts sent {counted} messages; update the model")

    def hosts(self, ranks: int) -> int:
        return math.ceil(ranks / self.machine.ranks_per_host)

    def transactions(self, mix: str, ranks: int, vertices: float) -> Outlook:
        machine = self.machine
        each = Cost.of_mix(self.mixes[mix], self.operations)
        remote = (1 - 1 / self.hosts(ranks)) / self.remote_share
        cost = Cost(each.trips * remote, each.messages * remote, each.bytes * remote)
        times = {"latency": self.check.local_time[mix] + machine.fabric.time(cost),
                 "message rate": 1e6 * machine.ranks_per_host * cost.messages / machine.messages_per_second,
                 "bandwidth": 1e6 * machine.ranks_per_host * cost.bytes / machine.bytes_per_second}
        limit = max(times, key=lambda name: times[name])
        # A writer fails if one of the other ranks' transactions beside it writes one of its vertices.
        shares = self.mixes[mix]
        written_by_others = (ranks - 1) * sum(shares[name] * count for name, count in WRITTEN.items())
        failed = sum(shares[name] * -math.expm1(-count * written_by_others / vertices)
                     for name, count in WRITTEN.items())
        return Outlook(1e6 * ranks * (1 - failed) / times[limit], failed, limit)

    def weak(self, mix: str, ranks: int) -> Outlook:
        return self.transactions(mix, ranks, ranks * WEAK_VERTICES_PER_RANK)

    def strong(self, mix: str, ranks: int) -> Outlook:
        return self.transactions(mix, ranks, STRONG_VERTICES)

    def allreduce(self, ranks: int) -> float:
        """Of 8 bytes: up and down a tree in each host, and doubling between them."""
        within = 2 * doublings(self.machine.ranks_per_host) * self.check.fabrics["mapped"].message.at(8)
        return within + allreduce_steps(self.hosts(ranks)) * self.machine.fabric.message.at(8)
