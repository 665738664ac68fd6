"""Running hours and damage from an operating log: Miner's sum per sample, kept as running totals by day."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
from django.db.models import Max, Min

from fleet.clock import instant
from fleet.logs.samples import Samples, stream_samples
from fleet.models import LogBlock
from lifecalc.errors import CannotCalculate
from lifecalc.inputs import Caution, Setup
from lifecalc.points import damage_per_hour, point_cautions
from scheduling.engine.facts import DAY, HOUR, LoadModel, Machine

RECENT_DAYS = 90
NO_SIGNAL = Caution(
    "log_without_signal", "Part of the log has no load signal, which the load model needs. That part gives only hours."
)


@dataclass(frozen=True, slots=True)
class LoggedWear:
    """Running totals at the log's `edges`: the hours that a load model could rate, and their damage."""

    edges: list[float]
    hours: list[float]
    damage: list[float]
    cautions: tuple[Caution, ...]
    problem: Caution | None

    def damage_per_hour(self, days: float = np.inf) -> float | None:
        """The mean over the log's last days, or None if the machine did not run in them."""
        first = int(np.searchsorted(self.edges, self.edges[-1] - days * DAY))
        hours = self.hours[-1] - self.hours[first]
        return (self.damage[-1] - self.damage[first]) / hours if hours > 1e-9 else None


@dataclass(frozen=True, slots=True)
class Log:
    """Running totals at `edges`: seconds covered, and hours run."""

    edges: np.ndarray
    covered: np.ndarray
    hours: np.ndarray
    wear: dict[tuple[Setup, LoadModel], LoggedWear]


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


def read_log(machine: Machine) -> Log | None:
    until = datetime.fromtimestamp(machine.hours.known_until, UTC)
    grid = _grid(machine, until)
    covered, hours = np.zeros(len(grid)), np.zeros(len(grid))
    tallies = {(each.setup, each.load_model): _Tally(len(grid)) for each in machine.fittings if each.load_model}
    first = last = None
    for samples in stream_samples(machine.hours.source_id, until):
        first, last = float(samples.start[0]) if first is None else first, float(samples.end[-1])
        cells = _Cells(grid, samples)
        cells.add(covered, cells.hours * HOUR)
        cells.add(hours, cells.hours * (samples.rpm != 0))
        for (setup, model), tally in tallies.items():
            tally.add(setup, model, samples, cells)
    if first is None or last is None:
        return None
    inside = (grid > first) & (grid < last)
    edges = np.concatenate(([first], grid[inside], [last]))

    def totals(cells: np.ndarray) -> np.ndarray:
        running = np.cumsum(cells)
        return np.concatenate(([0.0], running[inside], running[-1:]))

    wear = {
        key: LoggedWear(edges.tolist(), totals(tally.hours).tolist(), totals(tally.damage).tolist(), *tally.notes(*key))
        for key, tally in tallies.items()
    }
    return Log(edges, totals(covered), totals(hours), wear)


def _grid(machine: Machine, until: datetime) -> np.ndarray:
    """Every midnight of the log, and every time at which a total is wanted exactly."""
    blocks = LogBlock.objects.filter(equipment_id=machine.hours.source_id, start__lt=until)
    span = blocks.aggregate(first=Min("start"), last=Max("end"))
    first, last = ((span[name] or until).astimezone(machine.zone).date() for name in ("first", "last"))
    days = [instant(first + timedelta(days), machine.zone).timestamp() for days in range((last - first).days + 2)]
    times = [machine.retired, until.timestamp()]
    for fitting in machine.fittings:
        times += [fitting.installed, fitting.removed, *(start for start, _ in fitting.duties[1:])]
    runtime = machine.hours.runtime[:2] if machine.hours.runtime else ()
    return np.unique(
        np.concatenate([days, [time for time in times if time is not None], machine.hours.meter.times, *runtime])
    )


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


class _Tally:
    """One load model's sums. It keeps the most damaging and most loaded points, to judge the warnings by."""

    def __init__(self, size: int) -> None:
        self.hours, self.damage = np.zeros(size), np.zeros(size)
        self.worst: dict[str, tuple[float, float, float, float]] = {}
        self.lacks_signal = False
        self.problem: Caution | None = None

    def add(self, setup: Setup, model: LoadModel, samples: Samples, cells: _Cells) -> None:
        rated, rpm, radial_kn, axial_kn = operating_points(samples, model)
        self.lacks_signal |= len(rpm) < np.count_nonzero(samples.rpm)
        if self.problem or not len(rpm):
            return
        damage = np.zeros(len(rated))
        try:
            damage[rated] = rates = damage_per_hour(setup, rpm, radial_kn, axial_kn, model.temperature_c)
        except CannotCalculate as error:
            self.problem = error.caution
            return
        cells.add(self.hours, cells.hours * rated)
        cells.add(self.damage, cells.hours * damage)
        for name, values in (("damage", rates), ("load", radial_kn + axial_kn)):
            top = int(values.argmax())
            point = (values[top], rpm[top], radial_kn[top], axial_kn[top])
            self.worst[name] = max(self.worst.get(name, point), point)

    def notes(self, setup: Setup, model: LoadModel) -> tuple[tuple[Caution, ...], Caution | None]:
        cautions: tuple[Caution, ...] = (NO_SIGNAL,) if self.lacks_signal else ()
        if self.worst and not self.problem:
            _, rpm, radial_kn, axial_kn = np.array(list(self.worst.values())).T
            found = point_cautions(setup, rpm, radial_kn, axial_kn, model.temperature_c)
            cautions += tuple(Caution(each.code, f"In the operating log: {each.message}") for each in found)
        return cautions, self.problem
