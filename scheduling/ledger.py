"""An installation's life used and date, laid out so that an engineer can check them by hand."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise

from fleet.clock import spell_day
from lifecalc.figures import counted_hours, percent, significant
from scheduling.engine import Explanation
from scheduling.engine.damage import Stretch, Wear
from scheduling.engine.facts import Machine
from scheduling.engine.history import SOURCES, History
from scheduling.engine.projection import local_day
from scheduling.engine.results import Figures

MOST_PERIODS = 8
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
        sources={SOURCE_WORDS.get(source, source): value for source, value in hours.items() if value >= 0.05},
        date_working=_date_working(explanation.figures, wear, machine),
    )


def _lines(wear: Wear, stretch: Stretch, until: float, machine: Machine) -> list[Line]:
    end = min(stretch.end, until)
    hours, used = wear.history.hours(stretch.start, end), wear.used_in(stretch, end)
    logged_hours, logged_used = wear.logged_in(stretch.start, end)
    name = stretch.duty.name if stretch.life else "At the log's mean duty"
    parts = [("Logged, sample by sample", logged_hours, logged_used)] if logged_hours else []
    if not parts or hours - logged_hours >= 0.05:
        parts.append((name, hours - logged_hours, used - logged_used))
    days = local_day(stretch.start, machine.zone), local_day(end, machine.zone)
    return [Line(duty, *days, hours, hours / used if used > 0 else None, 100 * used) for duty, hours, used in parts]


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
    ]


def _main_source(history: History, start: float, end: float) -> str:
    """Empty for a time in which the machine stood still."""
    hours, source = max((history.hours_from(source, start, end), source) for source in SOURCES)
    return source if hours > 1e-6 else ""


def _date_working(figures: Figures, wear: Wear, machine: Machine) -> str:
    if figures.replace_by is None or figures.hours_per_day is None:
        return ""
    day, anchor = spell_day(figures.replace_by), wear.anchor
    if figures.age_limited:
        return f"The age limit runs out on {day}, before the life does."
    level = figures.replace_percent * (figures.field_factor or 1)
    limit = f"{figures.replace_percent:g} %"
    if figures.field_factor:
        limit = f"{percent(level)} ({limit} times the field factor of {significant(figures.field_factor)})"
    used = 100 * wear.used_at(anchor)
    if used >= level:
        return f"The hours recorded took life used to {limit} on {day}."
    start = "the last recorded hours" if anchor == wear.history.last_fact else "its fitting"
    worn_out = wear.times_at(level / 100, (figures.hours_per_day,))[0] or anchor
    hours = wear.history.hours(anchor, worn_out)
    ahead = [each for each in wear.stretches if each.end > anchor and each.start < worn_out]
    duty = "the recent logged duty" if ahead and ahead[0].life is None else "the duty cycle"
    if len(ahead) > 1:
        duty = "the duties ahead, which together give"
    else:
        duty += ", which gives"
    return (
        f"At {start}, on {spell_day(local_day(anchor, machine.zone))}, life used was {percent(used)}. "
        f"That leaves {percent(level - used)} up to {limit}. Under {duty} a life of "
        f"{counted_hours(100 * hours / (level - used))}, this is {counted_hours(hours)}. "
        f"At {significant(figures.hours_per_day, 4)} h a day it takes {hours / figures.hours_per_day:,.1f} days: {day}."
    )
