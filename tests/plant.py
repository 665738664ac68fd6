"""Small plants for tests, built through the services.

Bearing B: a ball bearing with C = 30 kN under 2.5 kN at 1,440 r/min. L10h = 12³ · 10⁶ / (60 · 1,440) = 20,000 h,
so 200 h is 1 % of its life.
"""

from datetime import UTC, datetime, timedelta

from fleet import services
from fleet.models import Bearing, DutyCycle, DutyStep, Equipment, Installation, Site
from scheduling import engine
from scheduling.models import Assessment
from scheduling.refresh import refresh_all


def utc(text):
    """`03-01` or `03-01 21:30` in 2026, or a whole ISO date."""
    return datetime.fromisoformat(text if text[4:5] == "-" else f"2026-{text}").replace(tzinfo=UTC)


def saved(row):
    return services.save(row, author=None)


def site(name="Works", **fields):
    return Site.objects.filter(name=name).first() or saved(Site(name=name, **fields))


def bearing_b():
    return Bearing.objects.filter(designation="B").first() or saved(Bearing(designation="B", kind="ball", c_kn=30))


def duty(name="Steady", rpm=1440, radial_kn=2.5, **fields):
    if cycle := DutyCycle.objects.filter(name=name).first():
        return cycle
    cycle = saved(DutyCycle(name=name))
    saved(DutyStep(duty_cycle=cycle, step="Running", share_percent=100, rpm=rpm, radial_kn=radial_kn, **fields))
    return cycle


def machine(tag="P-101", **fields):
    fields = {"site": fields.get("site") or site(), "duty_cycle": duty(), **fields}
    return saved(Equipment(tag=tag, **fields))


def fit(equipment, installed, position="Drive end", **fields):
    fields = {"bearing": fields.get("bearing") or bearing_b(), **fields}
    return saved(Installation(equipment=equipment, position=position, installed=installed, **fields))


def read(equipment, time, hours, author=None, **fields):
    return services.add_reading(services.Entry(equipment.pk, time, hours, **fields), author=author)


def worn(hours, at, per_day=10, tag="P-101", **fields):
    """Bearing B in a machine that has run steadily, and whose meter shows the bearing's `hours` at `at`."""
    start = at - timedelta(days=hours / per_day)
    equipment = machine(tag, **fields)
    installation = fit(equipment, start)
    read(equipment, start, 0)
    read(equipment, at, hours)
    return installation


def figures(installation, at, hindsight=True):
    """What the engine concludes, without storing it."""
    found = engine.assess([installation.equipment_id], at, hindsight=hindsight)
    return next(each for each in found if each.installation_id == installation.pk)


def assessed(installation, at):
    """The stored assessment, after the scheduled job has run at that time."""
    refresh_all(at)
    return Assessment.objects.get(pk=installation.pk)
