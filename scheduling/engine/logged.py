"""Running hours and damage from an operating log: Miner's sum per sample, kept as running totals by day."""

from bisect import bisect_left
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np
from django.db.models import Max, Min

from fleet.clock import instant
from fleet.logs.samples import Samples, stream_samples
from fleet.models import LogBlock
from lifecalc.errors import CannotCalculate
from lifecalc.inputs import Caution, Setup
from lifecalc.points import damage_per_hour, point_cautions
from scheduling.engine.facts import DAY, HOUR, Fitting, LoadModel, Machine

RECENT_DAYS = 90
NO_SIGNAL = Caution(
    "log_without_signal", "Part of the log has no load signal, which the load model needs. That part gives only hours."
)


class Point(NamedTuple):
    """An operating point of a bearing, led by the figure that it is ranked by."""

    figure: float
    rpm: float
    radial_kn: float
    axial_kn: float


@dataclass(frozen=True, slots=True)
class LoggedWear:
    """Running totals at the log's `edges`: the hours that a load model could rate, and their damage.

    The recent duty is that from `recent_start` on. `ranges` has the least and most `speed` and `load` of the bearing.
    """

    edges: list[float]
    hours: list[float]
    damage: list[float]
    recent_start: float
    ranges: dict[str, tuple[float, float]]
    cautions: tuple[Caution, ...]
    problem: Caution | None

    def damage_per_hour(self, *, recent: bool = False) -> float | None:
        """The mean over the whole log or its recent part, or None if the machine did not run in it."""
        first = bisect_left(self.edges, self.recent_start) if recent else 0
        hours = self.hours[-1] - self.hours[first]
        return (self.damage[-1] - self.damage[first]) / hours if hours > 1e-9 else None


@dataclass(frozen=True, slots=True)
class Log:
    """Running totals at `edges`: seconds covered, and hours run. `wear` is by the id of each rated fitting."""

    edges: np.ndarray
    covered: np.ndarray
    hours: np.ndarray
    wear: dict[int, LoggedWear]


def operating_points(samples: Samples, model: LoadModel) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Which samples the model can rate, and the bearing's speed, radial load and axial load in each of those."""
    needs_signal = bool(model.radial_kn_per_unit or model.axial_kn_per_unit)
    rated = (samples.rpm != 0) & ~(np.isnan(samples.signal) & needs_signal)
    signal = np.abs(np.nan_to_num(samples.signal[rated]))
    return (
        rated,
        np.abs(samples.rpm[rated]) * model.speed_ratio,
        model.radial_kn + model.radial_kn_per_unit * signal,
        model.axial_kn + model.axial_kn_per_unit * signal,
    )


def resultant_kn(radial_kn: np.ndarray, axial_kn: np.ndarray) -> np.ndarray:
    return np.sqrt(radial_kn * radial_kn + axial_kn * axial_kn)


def read_log(machine: Machine) -> Log | None:
    until = datetime.fromtimestamp(machine.hours.known_until, UTC)
    blocks = LogBlock.objects.filter(equipment_id=machine.hours.source_id, start__lt=until, logged_hours__gt=0)
    span = blocks.aggregate(first=Min("start"), last=Max("end"))
    if span["first"] is None:
        return None
    start, end = span["first"], min(span["last"], until)
    grid = _grid(machine, start, end)
    covered, hours = np.zeros(len(grid)), np.zeros(len(grid))
    tallies = _tallies(machine, len(grid), end.timestamp())
    first = last = None
    # Rows that arrive meanwhile lie outside the grid. They mark the machine stale, so they are read next time.
    for samples in stream_samples(machine.hours.source_id, end, start):
        first, last = float(samples.start[0]) if first is None else first, float(samples.end[-1])
        cells = _Cells(grid, samples)
        cells.add(covered, samples.end - samples.start)
        cells.add(hours, cells.hours * (samples.rpm != 0))
        for tally in tallies:
            tally.add(samples, cells)
    if first is None or last is None:
        return None
    inside = (grid > first) & (grid < last)
    edges = np.concatenate(([first], grid[inside], [last]))

    def totals(cells: np.ndarray) -> np.ndarray:
        running = np.cumsum(cells)
        return np.concatenate(([0.0], running[inside], running[-1:]))

    wear = {}
    for tally in tallies:
        sums = edges.tolist(), totals(tally.hours).tolist(), totals(tally.damage).tolist()
        for watch in tally.watches:
            recent = _recent_start(watch.fitting, sums[0])
            wear[watch.fitting.id] = LoggedWear(*sums, recent, watch.ranges, tally.cautions(watch), tally.problem)
    return Log(edges, totals(covered), totals(hours), wear)


def _recent_start(fitting: Fitting, edges: list[float]) -> float:
    """The log's last days, but none from before a duty change: the machine no longer runs that way."""
    changed = max(start for start, _ in fitting.duties if start < edges[-1])
    return edges[bisect_left(edges, max(edges[-1] - RECENT_DAYS * DAY, changed))]


def _grid(machine: Machine, start: datetime, end: datetime) -> np.ndarray:
    """Every midnight of the log, and every time at which a total is wanted exactly."""
    first, last = start.astimezone(machine.zone).date(), end.astimezone(machine.zone).date()
    days = [instant(first + timedelta(days), machine.zone).timestamp() for days in range((last - first).days + 2)]
    times = [machine.retired]
    for fitting in machine.fittings:
        times += [fitting.installed, fitting.removed, *(start for start, _ in fitting.duties[1:])]
    runtime = machine.hours.runtime[:2] if machine.hours.runtime else ()
    return np.unique(
        np.concatenate([days, [time for time in times if time is not None], machine.hours.meter.times, *runtime])
    )


def _tallies(machine: Machine, size: int, log_end: float) -> list["_Tally"]:
    """Bearings that are fitted alike share their sums."""
    tallies: dict[tuple[Setup, LoadModel], _Tally] = {}
    for fitting in machine.fittings:
        if model := fitting.load_model:
            tally = tallies.setdefault((fitting.setup, model), _Tally(fitting.setup, model, size))
            tally.watches.append(_Watch(fitting, log_end))
    return list(tallies.values())


class _Cells:
    """Shares a block's samples out among the cells of a grid. Cell i ends at grid[i]."""

    def __init__(self, grid: np.ndarray, samples: Samples) -> None:
        seconds = samples.end - samples.start
        self.hours = seconds / HOUR
        self.span = slice(int(np.searchsorted(grid, samples.start[0])), int(np.searchsorted(grid, samples.end[-1])) + 1)
        ends = grid[self.span]
        self.sample = np.maximum(np.searchsorted(samples.start, ends, "right") - 1, 0)
        self.rest = 1 - np.clip((ends - samples.start[self.sample]) / seconds[self.sample], 0, 1)

    def add(self, cells: np.ndarray, amounts: np.ndarray) -> None:
        so_far = np.cumsum(amounts)[self.sample] - amounts[self.sample] * self.rest
        cells[self.span] += np.maximum(np.diff(so_far, prepend=0.0), 0)


class _Watch:
    """The extremes that one bearing met, to judge its warnings by. While in service, it faces the recent duty too."""

    def __init__(self, fitting: Fitting, log_end: float) -> None:
        self.fitting = fitting
        self.start, self.end = fitting.installed, fitting.removed or np.inf
        if fitting.removed is None:
            self.start = min(self.start, log_end - RECENT_DAYS * DAY)
        self.worst: dict[str, Point] = {}
        self.ranges: dict[str, tuple[float, float]] = {}
        self.lacks_signal = False

    def own(self, starts: np.ndarray, ends: np.ndarray) -> slice:
        return slice(np.searchsorted(ends, self.start, "right"), np.searchsorted(starts, self.end))

    def add(self, damage: np.ndarray, rpm: np.ndarray, radial_kn: np.ndarray, axial_kn: np.ndarray) -> None:
        if not len(rpm):
            return
        load_kn = resultant_kn(radial_kn, axial_kn)
        for name, values in (("damage", damage), ("load", load_kn)):
            top = int(values.argmax())
            point = Point(values[top], rpm[top], radial_kn[top], axial_kn[top])
            self.worst[name] = max(self.worst.get(name, point), point)
        for name, values in (("speed", rpm), ("load", load_kn)):
            low, high = self.ranges.get(name, (np.inf, 0.0))
            self.ranges[name] = min(low, float(values.min())), max(high, float(values.max()))


class _Tally:
    """One load model's sums, over the whole log."""

    def __init__(self, setup: Setup, model: LoadModel, size: int) -> None:
        self.setup, self.model = setup, model
        self.hours, self.damage = np.zeros(size), np.zeros(size)
        self.watches: list[_Watch] = []
        self.problem: Caution | None = None

    def add(self, samples: Samples, cells: _Cells) -> None:
        rated, rpm, radial_kn, axial_kn = operating_points(samples, self.model)
        for watch in self.watches:
            own = watch.own(samples.start, samples.end)
            watch.lacks_signal |= bool(np.count_nonzero(rated[own]) < np.count_nonzero(samples.rpm[own]))
        if self.problem or not rated.any():
            return
        damage = np.zeros(len(rated))
        try:
            damage[rated] = rates = damage_per_hour(self.setup, rpm, radial_kn, axial_kn, self.model.temperature_c)
        except CannotCalculate as error:
            self.problem = error.caution
            return
        cells.add(self.hours, cells.hours * rated)
        cells.add(self.damage, cells.hours * damage)
        starts, ends = samples.start[rated], samples.end[rated]
        for watch in self.watches:
            own = watch.own(starts, ends)
            watch.add(rates[own], rpm[own], radial_kn[own], axial_kn[own])

    def cautions(self, watch: _Watch) -> tuple[Caution, ...]:
        cautions: tuple[Caution, ...] = (NO_SIGNAL,) if watch.lacks_signal else ()
        if watch.worst and not self.problem:
            _, rpm, radial_kn, axial_kn = np.array(list(watch.worst.values())).T
            found = point_cautions(self.setup, rpm, radial_kn, axial_kn, self.model.temperature_c)
            cautions += tuple(Caution(each.code, f"In the operating log: {each.message}") for each in found)
        return cautions
