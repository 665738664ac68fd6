"""Usage histories for judging the forecast: seeded made-up fleets, and the public ones under shared/."""

import csv
import sys
from collections import defaultdict
from datetime import date, datetime
from pathlib import Path

import numpy as np

from lifecalc.forecast.backtest import replay, score

YEARS = 7
DAYS = np.arange(365 * YEARS)


def _spells(rng, on_days, off_days):
    """True while on, in alternating spells of about these mean lengths."""
    lengths = rng.gamma(2, np.tile([on_days, off_days], 600) / 2).astype(int) + 1
    return np.repeat(np.tile([True, False], 600), lengths)[rng.integers(1000) :][: len(DAYS)]


def _year_phase(rng):
    return (DAYS / 365.25 + rng.random()) % 1


def flat_out(rng):
    return rng.uniform(22, 24) * _spells(rng, rng.uniform(150, 600), rng.uniform(20, 100))


def standby(rng):
    return np.where(_spells(rng, rng.uniform(40, 200), rng.uniform(3, 20)), 0.5 * (DAYS % 7 == 0), 24)


def seasonal(rng):
    wave = rng.uniform(8, 14) + rng.uniform(3, 10) * np.sin(2 * np.pi * _year_phase(rng))
    return wave + np.repeat(rng.normal(0, 2.5, len(DAYS)), 7)[: len(DAYS)]


def campaign(rng):
    drift = np.repeat(rng.normal(0, 0.02, YEARS), 365)
    return 22.0 * ((_year_phase(rng) + drift) % 1 < rng.uniform(0.25, 0.6))


def shifts(rng):
    return rng.choice([8, 16]) * (DAYS % 7 < 5) * (rng.random(len(DAYS)) > 0.05) * rng.normal(1, 0.15, len(DAYS))


def changing_duty(rng):
    levels = rng.uniform(2, 22, 50)[np.cumsum(rng.random(len(DAYS)) < 1 / 500)]
    return levels * rng.normal(1, 0.2, len(DAYS))


def drifting(rng):
    return rng.uniform(8, 16) + np.cumsum(rng.normal(0, 0.1, len(DAYS))) + rng.normal(0, 3, len(DAYS))


def alternating_pair(rng):
    turn = rng.uniform(7, 45)
    return 24.0 * _spells(rng, turn, turn)


def mothballed(rng):
    return rng.uniform(12, 24) * _spells(rng, 900, 600)


PATTERNS = (flat_out, standby, seasonal, campaign, shifts, changing_duty, drifting, alternating_pair, mothballed)


def made_up_fleet(pattern, machines, seed):
    """Yields (days, hours): read unevenly, about weekly or monthly, and now and then twice within minutes."""
    rng = np.random.default_rng(seed)
    for _ in range(machines):
        total = np.concatenate([[0], np.cumsum(np.clip(pattern(rng), 0, 24))])
        days = np.cumsum(rng.choice([7, 30]) * rng.uniform(0.3, 1.7, 600))
        days = np.unique(np.concatenate([days, rng.choice(days, 20) + 0.003]))
        days = days[days < len(DAYS)]
        yield days, np.interp(days, np.arange(len(total)), total).round(1)


def _curves(rows):
    by_machine = defaultdict(list)
    for machine, day, hours in rows:
        by_machine[machine].append((day, hours))
    return [tuple(np.array(sorted(points), dtype=float).T) for points in by_machine.values()]


def buses(shared):
    with (shared / "data/usage/bus-odometers.csv").open() as file:
        return _curves(
            (row["bus"], date.fromisoformat(row["month"] + "-01").toordinal(), float(row["odometer_miles"]) / 20)
            for row in csv.DictReader(file)
        )


BUS_ORIGINS = [date(year, month, 1).toordinal() for year in range(1977, 1985) for month in (2, 8)]


def turbines(shared):
    with (shared / "plants/haute-borne/readings.csv").open() as file:
        return _curves(
            (row["equipment"], datetime.fromisoformat(row["time"]).timestamp() / 86400, float(row["hours"]))
            for row in csv.DictReader(file)
        )


def score_pattern(pattern, machines):
    # Not a seed on which the forecast's constants were chosen.
    fleet = made_up_fleet(pattern, machines, seed=2718)
    return score([trial for machine in fleet for trial in replay(*machine, range(400, len(DAYS), 200))])


def scores(shared):
    yield "buses", score([trial for bus in buses(shared) for trial in replay(*bus, BUS_ORIGINS)])
    monthly = [trial for days, hours in turbines(shared) for trial in replay(days, hours, days[365::30])]
    yield "La Haute Borne", score(monthly)
    young = [trial for days, hours in turbines(shared) for trial in replay(days, hours, days[30:365:30], 14)]
    yield "La Haute Borne, first year", score(young)
    for pattern in PATTERNS:
        yield pattern.__name__, score_pattern(pattern, machines=200)
    fleets = (machine for pattern in PATTERNS for machine in made_up_fleet(pattern, 50, seed=314))
    yield "new", score([trial for machine in fleets for trial in replay(*machine, [45, 90, 180, 300], 14)])


if __name__ == "__main__":
    for name, result in scores(Path(sys.argv[1])):
        errors = " | ".join(f"{error:.3f}" for error in (result.error, *result.average_errors.values()))
        print(f"| {name} | {result.forecasts:,} | {errors} | {result.ratio_to_best:.3f} | {result.coverage:.0%} |")
