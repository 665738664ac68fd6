"""Where a bearing's logged damage came from, by speed and load."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np

from fleet.logs.samples import stream_samples
from lifecalc.figures import significant
from lifecalc.points import damage_per_hour
from scheduling.engine.facts import HOUR, Fitting, Machine
from scheduling.engine.logged import LoggedWear, operating_points, resultant_kn

# What fits across a phone, and down a glance.
SPEED_BANDS, LOAD_BANDS = 4, 6


@dataclass(frozen=True, slots=True)
class Cell:
    """Its shares are of the logged hours and of the logged damage."""

    speed: str
    load: str
    hours: float
    hours_percent: float
    damage_percent: float

    @property
    def shade(self) -> int:
        return sum(self.damage_percent >= level for level in (1, 10, 25, 50))


@dataclass(frozen=True, slots=True)
class DamageMap:
    """`rows` run from the heaviest load down. Bands in which the bearing never ran are left out."""

    speeds: list[str]
    rows: list[list[Cell]]
    hours: float
    life_used_percent: float

    @property
    def worst(self) -> Cell:
        return max((cell for row in self.rows for cell in row), key=lambda cell: cell.damage_percent)


def damage_map(machine: Machine, fitting: Fitting, log: LoggedWear, until: float) -> DamageMap | None:
    """None if the log did the bearing no damage between its fitting and `until`."""
    model = fitting.load_model
    if model is None or not log.ranges:
        return None
    speeds, loads = bands(*log.ranges["speed"], SPEED_BANDS), bands(*log.ranges["load"], LOAD_BANDS)
    shape = (len(loads) - 1, len(speeds) - 1)
    hours, damage = np.zeros(shape), np.zeros(shape)
    start, end = (datetime.fromtimestamp(time, UTC) for time in (fitting.installed, min(until, log.edges[-1])))
    for samples in stream_samples(machine.hours.source_id, end, start):
        rated, rpm, radial_kn, axial_kn = operating_points(samples, model)
        held = (samples.end - samples.start)[rated] / HOUR
        cell = np.digitize(resultant_kn(radial_kn, axial_kn), loads[1:-1]) * shape[1] + np.digitize(rpm, speeds[1:-1])
        rates = damage_per_hour(fitting.setup, rpm, radial_kn, axial_kn, model.temperature_c)
        hours += np.bincount(cell, held, hours.size).reshape(shape)
        damage += np.bincount(cell, held * rates, hours.size).reshape(shape)
    return _laid_out(_labels(speeds), _labels(loads), hours, damage) if damage.any() else None


def bands(low: float, high: float, most: int) -> list[float]:
    """Round edges for at most so many bands. Values within 1 % of each other are one band, with no width.

    >>> bands(951, 1513, 4), bands(0, 2.5, 6), bands(1480, 1481, 4)
    ([800, 1000, 1200, 1400, 1600], [0.0, 0.5, 1.0, 1.5, 2.0, 2.5], [1481, 1481])
    """
    if high - low <= 0.01 * high:
        return [high, high]
    power = 10 ** math.floor(math.log10((high - low) / most))
    steps = (factor * power for factor in (1, 2, 5, 10, 20))
    step = next(step for step in steps if math.ceil(high / step) - math.floor(low / step) <= most)
    return [round(count * step, 12) for count in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _labels(edges: list[float]) -> list[str]:
    return [" to ".join(dict.fromkeys(significant(edge, 4) for edge in pair)) for pair in pairwise(edges)]


def _laid_out(speeds: list[str], loads: list[str], hours: np.ndarray, damage: np.ndarray) -> DamageMap:
    columns, rows = np.flatnonzero(hours.any(axis=0)), np.flatnonzero(hours.any(axis=1))[::-1]
    figures = np.stack([hours, 100 * hours / hours.sum(), 100 * damage / damage.sum()], axis=-1).tolist()
    cells = [[Cell(speeds[column], loads[row], *figures[row][column]) for column in columns] for row in rows]
    return DamageMap([speeds[column] for column in columns], cells, float(hours.sum()), 100 * float(damage.sum()))
