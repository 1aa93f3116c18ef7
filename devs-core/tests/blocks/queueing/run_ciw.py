"""Runs the networks of `ciw.rs` in Ciw: one line of JSON in, one line of fates out."""

import itertools
import json
import math
import sys
from typing import Any, TypedDict

import ciw


class Station(TypedDict):
    shifts: list[int]
    capacity: int | None
    sharing: bool
    preemption: str
    last_in: bool
    reneging: bool


class Job(TypedDict):
    time: float
    rank: int
    calls: list[list[float]]


class Network(TypedDict):
    shift: float
    may_deadlock: bool
    stations: list[Station]
    jobs: list[Job]


STATION, WORK, PATIENCE = range(3)
RANKS = range(3)
FATES = {"service": "done", "rejection": "dropped", "renege": "reneged"}


class OwnTime(ciw.dists.Distribution):
    """One of the times that a job brings to its present call."""

    def __init__(self, which: int) -> None:
        self.which = which

    def sample(self, t: float | None = None, ind: Any = None) -> float:
        return float(ind.calls[-1 - len(ind.route)][self.which])


def arrivals(jobs: list[Job], station: int, rank: int) -> Any:
    own = [job for job in jobs if job["rank"] == rank and job["calls"][0][STATION] == station]
    times = [0.0, *(job["time"] for job in own), math.inf]
    return ciw.dists.Sequential([late - early for early, late in itertools.pairwise(times)])


def servers(station: Station, shift: float) -> Any:
    shifts = station["shifts"]
    if len(shifts) > 1:
        return ciw.Schedule(shifts, [shift * (index + 1) for index in range(len(shifts))])
    return math.inf if station["sharing"] else shifts[0]


def waiting_places(station: Station) -> float:
    """Ciw adds a fixed number of servers to this, but not a schedule."""
    shifts, capacity = station["shifts"], station["capacity"]
    if capacity is None:
        return math.inf
    return capacity if len(shifts) > 1 else capacity - shifts[0]


def build(network: Network) -> Any:
    stations, jobs = network["stations"], network["jobs"]

    def route(individual: Any, _: Any) -> list[int]:
        individual.calls = jobs[individual.id_number - 1]["calls"]
        return [int(call[STATION]) + 1 for call in individual.calls[1:]]

    def for_all_ranks(values: list[Any]) -> dict[str, list[Any]]:
        return {str(rank): values for rank in RANKS}

    return ciw.Simulation(
        ciw.create_network(
            arrival_distributions={
                str(rank): [arrivals(jobs, station, rank) for station in range(len(stations))]
                for rank in RANKS
            },
            service_distributions=for_all_ranks([OwnTime(WORK) for _ in stations]),
            reneging_time_distributions=for_all_ranks(
                [OwnTime(PATIENCE) if station["reneging"] else None for station in stations]
            ),
            routing={str(rank): ciw.routing.ProcessBased(route) for rank in RANKS},
            number_of_servers=[servers(station, network["shift"]) for station in stations],
            queue_capacities=[waiting_places(station) for station in stations],
            ps_thresholds=[station["shifts"][0] for station in stations],
            priority_classes=(
                {str(rank): rank for rank in RANKS},
                [station["preemption"].lower() or False for station in stations],
            ),
            service_disciplines=[
                ciw.disciplines.LIFO if station["last_in"] else ciw.disciplines.FIFO
                for station in stations
            ],
        ),
        node_class=[ciw.PSNode if station["sharing"] else ciw.Node for station in stations],
        deadlock_detector=ciw.deadlock.StateDigraph() if network["may_deadlock"] else None,
    )


def run(network: Network) -> str:
    simulation, jobs = build(network), network["jobs"]
    left = simulation.nodes[-1].all_individuals
    deadlock = ""
    node = simulation.find_next_active_node()
    while len(left) < len(jobs) and not deadlock:
        simulation.current_time = node.next_event_date
        node = simulation.event_and_return_nextnode(node)
        if simulation.unchecked_blockage and simulation.deadlock_detector.detect_deadlock():
            deadlock = f"deadlock {simulation.current_time}"
        simulation.unchecked_blockage = False
    fates = [""] * len(jobs)
    for individual in left:
        last = individual.data_records[-1]
        fates[individual.id_number - 1] = f"{FATES[last.record_type]} {last.exit_date}"
    return ",".join([deadlock, *fates])


if __name__ == "__main__":
    for line in sys.stdin.readlines():
        print(run(json.loads(line)))
