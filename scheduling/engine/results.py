from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from lifecalc.inputs import Caution
from scheduling.engine.damage import Wear
from scheduling.engine.facts import Fitting, Machine
from scheduling.engine.history import History
from scheduling.models import Status

RANKS = {status.value: rank for rank, status in enumerate(Status)}


class Figures(NamedTuple):
    """What is concluded about one installation. None is "not known" or "never"; nothing is NaN or infinite."""

    installation_id: int
    equipment_id: int
    site_id: int
    status: str
    warn_percent: float
    replace_percent: float
    lead_days: int
    warnings: tuple[Caution, ...] = ()
    running_hours: float | None = None
    estimated_hours: float | None = None
    basic_life_hours: float | None = None
    adjusted_life_hours: float | None = None
    a1: float | None = None
    life_used_percent: float | None = None  # By ISO 281, whatever factor is adopted.
    hours_per_day: float | None = None
    hours_per_day_low: float | None = None
    hours_per_day_high: float | None = None
    remaining_hours: float | None = None
    replace_by: date | None = None
    replace_earliest: date | None = None
    replace_latest: date | None = None
    age_limited: bool = False  # `max_age_months` sets the date.
    service_days: float | None = None  # How long a new bearing would stay in this position.
    field_factor: float | None = None  # The adopted factor, which the status and the dates then follow.
    iso_replace_by: date | None = None  # With an adopted factor: the date without it.
    risk_90_days_percent: float | None = None
    risk_to_shutdown_percent: float | None = None
    last_fact_on: date | None = None
    stale_meter: bool = False
    next_threshold: float | None = None  # When the status will change by itself, if not at a midnight.

    @property
    def urgency(self) -> int:
        """Sorts by status, then by date."""
        return RANKS[self.status] * 10_000_000 + (self.replace_by or date.max).toordinal()

    @property
    def deciding_percent(self) -> float | None:
        """The life used that is held against the thresholds."""
        return None if self.life_used_percent is None else self.life_used_percent / (self.field_factor or 1)


@dataclass(frozen=True, slots=True)
class Explanation:
    """An installation's figures, with all that lies behind them. What could not be worked out is None."""

    figures: Figures
    machine: Machine | None = None
    fitting: Fitting | None = None
    history: History | None = None
    wear: Wear | None = None
    until: float = 0.0  # The time that the figures are for: now, or when the bearing left service.
