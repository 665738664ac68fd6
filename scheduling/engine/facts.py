"""A machine's facts, as the engine takes them. Times are POSIX seconds."""

from dataclasses import dataclass
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from fleet.models.limits import Limits
from lifecalc.forecast.reliability import FieldLife
from lifecalc.inputs import Caution, Setup, Step

HOUR = 3600.0
DAY = 24 * HOUR

# So many setups, duties and lives are kept from batch to batch. They are found by their values, so none goes stale.
REMEMBERED = 20_000


class Periods(NamedTuple):
    """Hours run in stretches of time that are in order and do not overlap."""

    start: np.ndarray
    end: np.ndarray
    hours: np.ndarray


class Meter(NamedTuple):
    """Hours counted at each reading, across rollovers and new meters. `lost` marks intervals that no dial counted."""

    times: np.ndarray
    total: np.ndarray
    lost: np.ndarray | None = None
    problem: Caution | None = None


NO_METER = Meter(np.empty(0), np.empty(0))


class Hours(NamedTuple):
    """Where a machine's running hours come from: itself, or the machine whose hours it takes."""

    source_id: int
    source_tag: str
    planned_per_day: float | None
    meter: Meter
    runtime: Periods | None
    logged: bool
    known_until: float


@dataclass(frozen=True, slots=True)
class Duty:
    """A duty cycle as one position feels it. Without steps, `missing` says why."""

    name: str
    steps: tuple[Step, ...] = ()
    missing: Caution | None = None
    assumed: Caution | None = None


class LoadModel(NamedTuple):
    speed_ratio: float
    radial_kn: float
    radial_kn_per_unit: float
    axial_kn: float
    axial_kn_per_unit: float
    temperature_c: float | None


class Fitting(NamedTuple):
    """An installation. `duties` gives each duty with the time from which it holds; the first holds from -inf."""

    id: int
    position: str
    designation: str
    setup: Setup
    duties: tuple[tuple[float, Duty], ...]
    installed: float
    removed: float | None
    prior_percent: float
    max_age_months: int | None
    limits: Limits
    checked: bool
    load_model: LoadModel | None
    field_life: FieldLife | None


class Machine(NamedTuple):
    """`retired` may lie in the future. `next_shutdown` is the start of the site's next one."""

    id: int
    tag: str
    site_id: int
    zone: ZoneInfo
    machine_class: str
    retired: float | None
    next_shutdown: float | None
    hours: Hours
    fittings: list[Fitting]
