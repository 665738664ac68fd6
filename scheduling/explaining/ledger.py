"""An installation's life used and date, laid out so that an engineer can check them by hand."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise

from scheduling.engine import Explanation
from scheduling.engine.damage import Stretch, Wear
from scheduling.engine.facts import Machine
from scheduling.engine.history import SOURCES, History
from scheduling.engine.projection import local_day
from scheduling.explaining.outlook import date_working, risk_working

MOST_PERIODS = 8
LEAST_HOURS = 0.05  # Fewer would be printed as 0 h.
SOURCE_WORDS = {"runtime": "noted by period"}


@dataclass(frozen=True, slots=True)
class Line:
    """One term of Miner's sum. For logged hours, `life_hours` is the life that their damage amounts to."""

    duty: str
    start: date
    end: date
    hours: float
    life_hours: float | None
    percent: float


@dataclass(frozen=True, slots=True)
class Period:
    source: str
    start: date
    end: date
    hours: float


@dataclass(frozen=True, slots=True)
class Ledger:
    lines: list[Line]
    periods: list[Period]
    sources: dict[str, float]
    date_working: str
    risk_working: str


def ledger(explanation: Explanation) -> Ledger | None:
    wear, machine, until = explanation.wear, explanation.machine, explanation.until
    if wear is None or machine is None or explanation.figures.life_used_percent is None:
        return None
    installed = wear.stretches[0].start
    hours = {source: wear.history.hours_from(source, installed, until) for source in SOURCES}
    return Ledger(
        lines=[
            line
            for stretch in wear.stretches
            if stretch.start < until
            for line in _lines(wear, stretch, until, machine)
        ],
        periods=_periods(wear, until, machine),
        sources={SOURCE_WORDS.get(source, source): value for source, value in hours.items() if value >= LEAST_HOURS},
        date_working=date_working(explanation.figures, wear, machine, until),
        risk_working=risk_working(explanation),
    )


def _lines(wear: Wear, stretch: Stretch, until: float, machine: Machine) -> list[Line]:
    end = min(stretch.end, until)
    hours, used = wear.history.hours(stretch.start, end), wear.used_in(stretch, end)
    logged_hours, logged_used = wear.logged_in(stretch.start, end)

    def line(duty: str, start: float, end: float, hours: float, used: float) -> Line:
        days = local_day(start, machine.zone), local_day(end, machine.zone)
        return Line(duty, *days, hours, hours / used if used > 0 else None, 100 * used)

    name = stretch.duty.name if stretch.life else f"At the {'recent' if stretch.follows_log else 'mean'} logged duty"
    if not (logged_hours and wear.log):
        return [line(name, stretch.start, end, hours, used)]
    span = max(stretch.start, wear.log.edges[0]), min(end, wear.log.edges[-1])
    logged = line("Logged, sample by sample", *span, logged_hours, logged_used)
    rest = line(f"{name}, outside the log", stretch.start, end, hours - logged_hours, used - logged_used)
    return [rest, logged] if rest.hours >= LEAST_HOURS else [logged]


def _periods(wear: Wear, until: float, machine: Machine) -> list[Period]:
    """Runs of time by the source that gave most of their hours. A long list is joined up from its start."""
    history = wear.history
    runs: list[tuple[str, float, float]] = []
    cells = ((_main_source(history, *cell), *cell) for cell in pairwise(wear.knots(until)))
    for source, group in groupby((cell for cell in cells if cell[0]), key=lambda cell: cell[0]):
        joined = list(group)
        runs.append((SOURCE_WORDS.get(source, source), runs[-1][2] if runs else wear.stretches[0].start, joined[-1][2]))
    if len(runs) > MOST_PERIODS:
        runs[: 1 - MOST_PERIODS] = [("several", runs[0][1], runs[-MOST_PERIODS][2])]
    zone = machine.zone
    return [
        Period(source, local_day(start, zone), local_day(end, zone), history.hours(start, end))
        for source, start, end in runs
        if history.hours(start, end) >= LEAST_HOURS
    ]


def _main_source(history: History, start: float, end: float) -> str:
    """Empty for a time in which the machine stood still."""
    hours, source = max((history.hours_from(source, start, end), source) for source in SOURCES)
    return source if hours > 1e-6 else ""
