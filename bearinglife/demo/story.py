"""What the made-up mill's people have entered: a drive's log, a duty change, a field life, work."""

from datetime import datetime, timedelta

import numpy as np

from bearinglife.demo import mill
from fleet import services
from fleet.clock import instant
from fleet.logs.storing import store_log
from fleet.models import Bearing, DutyChange, DutyCycle, DutyStep, Equipment, LoadModel
from scheduling.field_life.adoption import adopt
from scheduling.models import Assessment, Group
from scheduling.work import Booking, plan_work

LOG_DAYS = 120
INTERVAL_S = 600


def log_the_fan(fan: Equipment, now: datetime) -> None:
    """Speed and power from the fan's drive, with a stop every other week and five days that the historian lost."""
    end = (now - timedelta(hours=2)).timestamp() // INTERVAL_S * INTERVAL_S
    seconds = np.arange(end - LOG_DAYS * 86400, end, INTERVAL_S)
    days = (seconds - seconds[0]) / 86400
    noise = np.random.default_rng(281).normal(0, 45, len(days))
    rpm = np.clip(1170 + 210 * np.sin(2 * np.pi * days) + 110 * np.sin(days / 3) + noise, 650, 1470).round()
    rpm[days % 14 < 1.1] = 0
    rpm[(days > 50) & (days < 55)] = np.nan
    store_log(fan, seconds, rpm, (55 * (rpm / 1450) ** 3).round(1), interval_s=INTERVAL_S, now=now)
    models = [
        LoadModel(
            equipment=fan,
            position=position.name,
            radial_kn=round(0.72 * position.radial_kn, 1),
            radial_kn_per_unit=round(0.28 * position.radial_kn / 55, 3),
            axial_kn_per_unit=round(position.axial_kn / 55, 3),
            temperature_c=68,
        )
        for position in mill.FAN.positions
    ]
    services.save_all(models, author=None)


def trim_the_impeller(pump: Equipment, now: datetime) -> None:
    """Five months ago, which took a tenth off the pump's loads."""
    cycle = services.save(DutyCycle(name="Water pump, trimmed impeller"), author=None)
    steps = list(DutyStep.objects.filter(duty_cycle=pump.duty_cycle).order_by("pk"))
    lighter = [
        DutyStep(
            duty_cycle=cycle,
            step=each.step,
            share_percent=each.share_percent,
            rpm=each.rpm,
            position=each.position,
            radial_kn=round(0.9 * (each.radial_kn or 0), 1),
            axial_kn=round(0.9 * (each.axial_kn or 0), 1),
            temperature_c=each.temperature_c,
        )
        for each in steps
    ]
    services.save_all(lighter, author=None)
    start = instant((now - timedelta(150)).date(), pump.zone)
    services.save(DutyChange(equipment=pump, duty_cycle=cycle, start=start), author=None)


def adopt_field_life(now: datetime) -> None:
    tail_pulley = Bearing.objects.get(designation=mill.CONVEYOR.positions[1].designation)
    adopt(group=Group.DESIGNATION, value=str(tail_pulley.pk), user=None, now=now)


def plan_the_most_urgent(now: datetime) -> None:
    urgent = Assessment.objects.in_service().with_names().order_by("urgency")
    for number, (each, days_ahead) in enumerate(zip(urgent[1:3], (3, 8), strict=True)):
        day = (now + timedelta(days_ahead)).date()
        while day.weekday() not in each.site.weekdays:
            day += timedelta(1)
        plan_work(each.installation, Booking(day, "Mechanical crew", f"WO-{4711 + number}"), author=None, now=now)
