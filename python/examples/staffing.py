"""Finds the cheapest roster of doctors that meets a waiting target, with Optuna.

pip install ./python optuna
python python/examples/staffing.py
"""

import argparse
from functools import cache
from pathlib import Path

import optuna

import devs_ms

SHIFTS = ("night", "day", "evening")
COSTS = (1.5, 1.0, 1.2)
"""Of one doctor on each shift."""
MOST_DOCTORS = 6
LENGTH = "30d"
TARGET_MINUTES = 12
"""For the mean wait of an urgent patient."""

Roster = tuple[int, ...]


def cost(roster: Roster) -> float:
    return sum(doctors * price for doctors, price in zip(roster, COSTS, strict=True))


@cache
def wait(model: devs_ms.Model, roster: Roster, seed: int = 0) -> float:
    """The upper end of the 95% interval, in minutes, so that a lucky roster does not pass."""
    result = model.run(doctors=roster, beds=6, end=LENGTH, replications=8, seed=seed)
    return float(result.statistics["urgent_wait"]["ci95"][1]) / 60


def cheapest(model: devs_ms.Model, trials: int) -> Roster:
    def objective(trial: optuna.Trial) -> float:
        roster = tuple(trial.suggest_int(shift, 1, MOST_DOCTORS) for shift in SHIFTS)
        # One seed for all trials: every roster meets the same patients.
        excess = wait(model, roster) - TARGET_MINUTES
        # Any roster that misses the target is worse than all that meet it.
        return cost(roster) if excess <= 0 else cost((MOST_DOCTORS,) * len(SHIFTS)) + excess

    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=0, multivariate=True))
    study.optimize(objective, n_trials=trials)
    roster = tuple(study.best_params[shift] for shift in SHIFTS)
    if wait(model, roster) > TARGET_MINUTES:
        raise SystemExit("no roster that was tried meets the target")
    return roster


def main() -> None:
    parser = argparse.ArgumentParser(description="Finds the cheapest roster of doctors.")
    parser.add_argument("--binary", help="devs-ms-examples, if it is built already")
    parser.add_argument("--trials", type=int, default=80)
    arguments = parser.parse_args()
    if arguments.binary:
        model = devs_ms.Model(arguments.binary, "emergency")
    else:
        model = devs_ms.build(Path(__file__).parents[2] / "devs-ms-examples", "emergency")

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    roster = cheapest(model, arguments.trials)
    print(f"doctors by {', '.join(SHIFTS)}: {list(roster)}, at a cost of {cost(roster):.1f}")
    # The search has picked what did well on its own seed, so another one gives the fair figure.
    print(f"urgent patients wait at most {wait(model, roster, seed=1):.1f} min on average")


if __name__ == "__main__":
    main()
