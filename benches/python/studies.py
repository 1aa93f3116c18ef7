"""The examples `emergency` and `renege` in Ciw and in SimPy.

`studies.py STUDY TOOL SEED RUNS` prints a line for each run: its seconds of processor time, and
then the study's statistics in the order of the example.
"""

import random
import sys
import time
from collections import deque
from collections.abc import Callable, Generator
from statistics import fmean

import ciw
import simpy

Process = Generator[simpy.Event, object, None]

MINUTE, HOUR, DAY = 60.0, 3600.0, 86400.0
SHIFT, WARM_UP, END = 8 * HOUR, 2 * DAY, 30 * DAY
SHIFT_ENDS = [SHIFT, 2 * SHIFT, 3 * SHIFT]
URGENT, MINOR = range(2)
RATES = [[rate / HOUR for rate in rates] for rates in ([0.5, 1.5, 1], [2, 6, 4])]
# For each class, the mean service at triage, the doctors and the ward.
SERVICES = [[8 * MINUTE, minutes * MINUTE, 120 * MINUTE] for minutes in (35, 20)]
TO_WARD = [0.6, 0.1]
DOCTORS, BEDS = [2, 4, 3], 4
CUSTOMERS = 2000


def emergency_in_ciw() -> list[float]:
    names = {"urgent": URGENT, "minor": MINOR}
    network = ciw.create_network(
        arrival_distributions={
            name: [ciw.dists.PoissonIntervals(RATES[kind], SHIFT_ENDS, END), None, None]
            for name, kind in names.items()
        },
        service_distributions={
            name: [ciw.dists.Exponential(1 / mean) for mean in SERVICES[kind]]
            for name, kind in names.items()
        },
        routing={
            name: [[0.0, 1.0, 0.0], [0.0, 0.0, TO_WARD[kind]], [0.0, 0.0, 0.0]]
            for name, kind in names.items()
        },
        priority_classes=names,
        number_of_servers=[2, ciw.Schedule(DOCTORS, SHIFT_ENDS), BEDS],
        queue_capacities=[8, 6, 0],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(END)
    records = [record for record in simulation.get_all_records() if record.exit_date > WARM_UP]
    served = [record for record in records if record.record_type == "service"]
    triage, doctors, ward = ([one for one in served if one.node == node] for node in (1, 2, 3))
    return [
        fmean(visit.waiting_time for visit in triage),
        fmean(visit.time_blocked for visit in triage),
        *(fmean(one.waiting_time for one in doctors if one.customer_class == c) for c in names),
        fmean(visit.time_blocked for visit in doctors),
        len(ward),
        len(records) - len(served),
    ]


class Station:
    """SimPy's resources have no shifts, so this keeps its own line and counts its servers."""

    def __init__(self, env: simpy.Environment, servers: int, capacity: int) -> None:
        self.env, self.free, self.team = env, servers, 0
        self.places = simpy.Resource(env, capacity)
        self.lines: list[deque[simpy.Event]] = [deque(), deque()]
        self.waits: list[list[float]] = [[], []]
        self.blocked: list[float] = []

    def ask(self, kind: int) -> simpy.Event:
        """An event whose value is the team of the server that is given."""
        request = self.env.event()
        self.lines[kind].append(request)
        self.serve()
        return request

    def give_back(self, team: object) -> None:
        if team == self.team:
            self.free += 1
            self.serve()

    def serve(self) -> None:
        while self.free and (line := self.lines[URGENT] or self.lines[MINOR]):
            self.free -= 1
            line.popleft().succeed(self.team)


def emergency_in_simpy() -> list[float]:
    env = simpy.Environment()
    triage, doctors = Station(env, 2, 10), Station(env, DOCTORS[0], 6)
    ward = Station(env, BEDS, BEDS)
    turned_away = 0

    def patient(kind: int) -> Process:
        stations = [triage, doctors, ward][: 3 if random.random() < TO_WARD[kind] else 2]
        place = triage.places.request()
        for index, station in enumerate(stations):
            came = env.now
            team = yield station.ask(kind)
            began = env.now
            yield env.timeout(random.expovariate(1 / SERVICES[kind][index]))
            ended, left = env.now, place
            if station is not stations[-1]:
                place = stations[index + 1].places.request()
                yield place
            station.give_back(team)
            station.places.release(left)
            if env.now > WARM_UP:
                station.waits[kind].append(began - came)
                station.blocked.append(env.now - ended)

    def arrivals(kind: int) -> Process:
        nonlocal turned_away
        peak = max(RATES[kind])
        while True:
            yield env.timeout(random.expovariate(peak))
            if random.random() * peak >= RATES[kind][int(env.now // SHIFT) % 3]:
                continue
            if triage.places.count < triage.places.capacity:
                env.process(patient(kind))
            elif env.now > WARM_UP:
                turned_away += 1

    def shifts() -> Process:
        while True:
            yield env.timeout(SHIFT)
            doctors.team += 1
            doctors.free = DOCTORS[doctors.team % 3]
            doctors.serve()

    for process in (arrivals(URGENT), arrivals(MINOR), shifts()):
        env.process(process)
    env.run(END)
    return [
        fmean(triage.waits[URGENT] + triage.waits[MINOR]),
        fmean(triage.blocked),
        *map(fmean, doctors.waits),
        fmean(doctors.blocked),
        len(ward.blocked),
        turned_away,
    ]


def renege_in_ciw() -> list[float]:
    gaps = [0.0, *(random.expovariate(1 / 10) for _ in range(CUSTOMERS - 1)), float("inf")]
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Sequential(gaps)],
        service_distributions=[ciw.dists.Exponential(1 / 12)],
        reneging_time_distributions=[ciw.dists.Uniform(1, 3)],
        number_of_servers=[1],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_customers(CUSTOMERS, method="Finish")
    records = simulation.get_all_records()
    served, reneged = (
        [record.waiting_time for record in records if record.record_type == kind]
        for kind in ("service", "renege")
    )
    return [len(reneged) / CUSTOMERS, fmean(served), fmean(reneged)]


def renege_in_simpy() -> list[float]:
    env = simpy.Environment()
    counter = simpy.Resource(env)
    served: list[float] = []
    reneged: list[float] = []

    def customer() -> Process:
        came = env.now
        with counter.request() as turn:
            yield turn | env.timeout(random.uniform(1, 3))
            (served if turn.triggered else reneged).append(env.now - came)
            if turn.triggered:
                yield env.timeout(random.expovariate(1 / 12))

    def street() -> Process:
        for _ in range(CUSTOMERS):
            env.process(customer())
            yield env.timeout(random.expovariate(1 / 10))

    env.process(street())
    env.run()
    return [len(reneged) / CUSTOMERS, fmean(served), fmean(reneged)]


STUDIES: dict[tuple[str, str], Callable[[], list[float]]] = {
    ("emergency", "Ciw"): emergency_in_ciw,
    ("emergency", "SimPy"): emergency_in_simpy,
    ("renege", "Ciw"): renege_in_ciw,
    ("renege", "SimPy"): renege_in_simpy,
}

if __name__ == "__main__":
    study, tool, seed, runs = sys.argv[1:]
    ciw.seed(int(seed))
    for _ in range(int(runs)):
        start = time.process_time()
        statistics = STUDIES[study, tool]()
        print(time.process_time() - start, *statistics)
