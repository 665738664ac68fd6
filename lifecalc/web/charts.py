"""A line chart as data. `{% chart the_chart %}` draws it on a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["accent", "ink", "quiet", "overdue", "due", "warning", "ok", "unknown"]


@dataclass(frozen=True)
class Axis:
    """A `time` axis takes POSIX seconds, and shows them as UTC."""

    label: str = ""
    scale: Literal["linear", "log", "time"] = "linear"
    low: float | None = None
    high: float | None = None
    ticks: Sequence[tuple[float, str]] = ()


@dataclass(frozen=True)
class Series:
    label: str
    points: Sequence[tuple[float, float]]
    style: Literal["line", "dashed", "dotted", "points"] = "line"
    tone: Tone = "accent"


@dataclass(frozen=True)
class Mark:
    """A labelled line across the chart."""

    axis: Literal["x", "y"]
    value: float
    label: str
    tone: Tone = "quiet"


@dataclass(frozen=True)
class Chart:
    description: str  # For those who cannot see it.
    x: Axis
    y: Axis
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
