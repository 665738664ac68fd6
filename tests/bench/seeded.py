"""A made-up fleet of any size, written straight into an empty database. The same seed and day give the same rows.

Each machine is one of 200 designs, drawn at random, so that neighbours in a batch share little. It has four
bearings in service and 52 meter readings, a fortnight apart.
"""

import random
from datetime import timedelta
from typing import NamedTuple

from django.core.management.color import no_style
from django.db import connection, transaction

from fleet.bulk import insert_rows
from fleet.models import (
    Bearing,
    DutyChange,
    DutyCycle,
    DutyStep,
    Equipment,
    Installation,
    Lubricant,
    Reading,
    Shutdown,
    Site,
)
from fleet.models.fields import KeyField, key_of

SEED = 281
READINGS_EACH = 52
DESIGNS = 200
POSITIONS = ("Motor drive end", "Motor free end", "Drive end", "Free end")
ZONES = ("Europe/Berlin", "America/Chicago", "Asia/Kolkata", "Australia/Sydney", "UTC")
NAMES = ("Pump", "Fan", "Conveyor", "Compressor", "Mixer", "Blower", "Crusher", "Winder")
BORES_MM = range(20, 140, 5)
# For each kind: its prefix, its C against a ball bearing's, the life exponent, and its load factors.
KINDS = {
    "deep_groove_ball": ("DG", 1.0, 3, {"f0": 13.0}),
    "angular_contact_ball": ("AC", 1.1, 3, {"contact_angle_deg": 40.0}),
    "cylindrical_roller": ("CR", 1.9, 10 / 3, {}),
    "tapered_roller": ("TR", 2.1, 10 / 3, {"e": 0.35, "y": 1.7, "y0": 0.9}),
    "spherical_roller": ("SR", 2.6, 10 / 3, {"e": 0.24, "y1": 2.8, "y2": 4.2, "y0": 2.8}),
}
VISCOSITIES = (32, 46, 68, 100, 110, 150, 220, 320)
STEP_SHARES = ((100,), (70, 30), (60, 30, 10), (40, 30, 20, 10))
READING_FIELDS = ("equipment", "time", "hours", "event", "old_hours", "entered_at")
DIAL = 10_000.0


class Design(NamedTuple):
    """A kind of machine. Its number is that of its duty cycle; the next `DESIGNS` cycles are the uprated ones."""

    number: int
    bearings: list[Bearing]
    lubricant: int


class Usage(NamedTuple):
    """How one machine runs. `event` is what happens to its meter once in the two years, if anything."""

    per_day: float
    event: str
    days_unread: float


def build(machines, now, *, readings=True):
    """Fill the empty database. Nothing is assessed, and no change history is written."""
    now = now.replace(microsecond=0)
    rng = random.Random(SEED)
    with transaction.atomic():
        _add_sites(now)
        designs = _add_designs(rng)
        chosen = [rng.choice(designs) for _ in range(machines)]
        _add(Equipment, (_machine(rng, pk, design) for pk, design in enumerate(chosen, 1)))
        _add(Installation, (row for each in enumerate(chosen, 1) for row in _installations(rng, *each, now)))
        _add(DutyChange, (_uprating(rng, *each, now) for each in enumerate(chosen, 1) if rng.random() < 0.05))
        if readings:
            rows = ((*row, now) for row in reading_rows(machines, now))
            insert_rows(Reading, READING_FIELDS, rows, binary=True)
        with connection.cursor() as cursor:
            for sql in connection.ops.sequence_reset_sql(no_style(), [Site, Bearing, Lubricant, DutyCycle, Equipment]):
                cursor.execute(sql)


def tag_of(pk):
    return f"M-{pk:06}"


def reading_rows(machines, now):
    """(machine, time, hours, event, old_hours), machine by machine and oldest first."""
    now = now.replace(microsecond=0)
    for pk in range(1, machines + 1):
        usage, rng = _usage(pk), random.Random(-pk)
        last = now - timedelta(seconds=round(usage.days_unread * 86_400))
        new_meter_at = rng.randrange(1, READINGS_EACH) if usage.event == "new_meter" else None
        dial = rng.uniform(0, DIAL)
        for index in range(READINGS_EACH):
            dial += min(usage.per_day * (0.7 + 0.6 * rng.random()), 24) * 14
            event, old_hours = "", None
            if index == new_meter_at:
                event, old_hours, dial = "new_meter", round(dial, 1), 0.0
            elif usage.event == "rollover" and dial >= DIAL:
                event, dial = "rollover" if index else "", dial - DIAL
            yield pk, last - timedelta(days=14 * (READINGS_EACH - 1 - index)), round(dial, 1), event, old_hours


def _usage(pk):
    rng = random.Random(SEED * 1_000_003 + pk)
    event = rng.choices(("", "rollover", "new_meter"), (97, 2, 1))[0]
    days_unread = rng.uniform(46, 120) if rng.random() < 0.02 else rng.uniform(1, 14)
    return Usage(rng.choice((4, 6, 8, 8, 12, 16, 16, 20, 22)), event, days_unread)


def _add(model, rows):
    """Insert dicts of attributes. What a row leaves out takes the field's default, and keys follow their names."""
    explicit_ids = model in (Site, Bearing, Lubricant, DutyCycle, Equipment)
    fields = [field for field in model._meta.concrete_fields if explicit_ids or not field.primary_key]
    defaults = {field.attname: field.get_default() for field in fields}
    keys = [field for field in fields if isinstance(field, KeyField)]

    def values(row):
        row = defaults | row
        return [*(row | {key.attname: key_of(row[key.source]) for key in keys}).values()]

    insert_rows(model, list(defaults), map(values, rows))


def _add_sites(now):
    limits = ({}, {"lead_days": 60}, {"warn_percent": 75}, {"reliability_percent": 95}, {})
    sites = [{"id": n + 1, "name": f"Works {n + 1}", "time_zone": zone, **limits[n]} for n, zone in enumerate(ZONES)]
    _add(Site, sites)
    firsts = {pk: now.date() + timedelta(days=40 * pk) for pk in (1, 2, 3)}
    _add(Shutdown, ({"site_id": pk, "start": day, "end": day + timedelta(days=6)} for pk, day in firsts.items()))


def _add_designs(rng):
    _add(Bearing, (_bearing(pk, *each) for pk, each in enumerate(((k, d) for k in KINDS for d in BORES_MM), 1)))
    oils = enumerate(VISCOSITIES, 1)
    _add(Lubricant, ({"id": pk, "name": f"VG {vg}", "viscosity_40": vg, "ep": vg > 200} for pk, vg in oils))
    catalogue = list(Bearing.objects.order_by("pk"))
    designs = [
        Design(number, rng.choices(catalogue, k=len(POSITIONS)), rng.randint(1, len(VISCOSITIES)))
        for number in range(1, DESIGNS + 1)
    ]
    names = [f"Design {each.number}{suffix}" for suffix in ("", ", uprated") for each in designs]
    _add(DutyCycle, ({"id": pk, "name": name} for pk, name in enumerate(names, 1)))
    _add(DutyStep, (step for design in designs for step in _steps(rng, design)))
    return designs


def _bearing(pk, kind, bore_mm):
    prefix, strength, _, factors = KINDS[kind]
    c_kn = round(strength * 0.27 * bore_mm**1.38, 1)
    sizes = {"bore_mm": bore_mm, "outer_mm": round(2.1 * bore_mm + 8), "c_kn": c_kn, "c0_kn": round(0.8 * c_kn, 1)}
    return {"id": pk, "designation": f"{prefix}-{bore_mm}", "kind": kind, "source": "Made up", **sizes, **factors}


def _steps(rng, design):
    shares, rpm = rng.choice(STEP_SHARES), rng.choice((740, 980, 1480, 1480, 2950))
    for position, bearing in zip(POSITIONS, design.bearings, strict=True):
        l10_mrev = rng.lognormvariate(9.9, 0.4) * 60 * rpm / 1e6
        full_kn = bearing.c_kn / l10_mrev ** (1 / KINDS[bearing.kind][2])
        axial, temperature_c = 0 if bearing.kind == "cylindrical_roller" else rng.uniform(0, 0.2), rng.randint(50, 80)
        for cycle, uprating in ((design.number, 1), (design.number + DESIGNS, 1.15)):
            for index, share in enumerate(shares):
                radial_kn = full_kn * uprating * (1 - 0.2 * index)
                yield {
                    "duty_cycle_id": cycle,
                    "step": f"{100 - 20 * index} % load",
                    "position": position,
                    "share_percent": share,
                    "rpm": rpm * (1 - 0.1 * index),
                    "radial_kn": round(radial_kn, 2),
                    "axial_kn": round(radial_kn * axial, 2),
                    "temperature_c": temperature_c - 5 * index,
                }


def _machine(rng, pk, design):
    usage = _usage(pk)
    return {
        "id": pk,
        "tag": tag_of(pk),
        "name": f"{NAMES[design.number % len(NAMES)]} {pk}",
        "site_id": rng.randint(1, len(ZONES)),
        "criticality": rng.choice(("low", "medium", "medium", "high", "critical")),
        "machine_class": rng.choice(("", "", "eight_hours", "continuous")),
        "hours_per_day": usage.per_day if rng.random() < 0.5 else None,
        "duty_cycle_id": design.number if rng.random() > 0.005 else None,
        "meter_rollover": DIAL if usage.event == "rollover" else None,
        "lead_days": 90 if rng.random() < 0.05 else None,
    }


def _installations(rng, pk, design, now):
    cleanliness = rng.choice(("high", "normal", "normal", "slight"))
    for position, bearing in zip(POSITIONS, design.bearings, strict=True):
        installed = now - timedelta(hours=rng.randint(24 * 20, 24 * 365 * 6))
        row = {"equipment_id": pk, "position": position, "bearing_id": bearing.pk, "installed": installed}
        if rng.random() < 0.9:
            row |= {"lubricant_id": design.lubricant, "cleanliness": cleanliness}
        if rng.random() < 0.03:
            earlier = installed - timedelta(days=rng.randint(200, 2000))
            yield row | {"installed": earlier, "removed": installed, "reason": rng.choice(("failed", "planned"))}
        yield row | {
            "max_age_months": 72 if rng.random() < 0.03 else None,
            "warn_percent": 70 if rng.random() < 0.02 else None,
        }


def _uprating(rng, pk, design, now):
    start = now + timedelta(days=rng.randint(-600, 100))
    return {"equipment_id": pk, "duty_cycle_id": design.number + DESIGNS, "start": start}
