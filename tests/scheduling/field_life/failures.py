"""A made-up plant whose bearings fail at a known share of their rating."""

from datetime import timedelta

import numpy as np

from fleet import services
from fleet.models import Equipment, Installation
from lifecalc.forecast.reliability import HAZARD_AT_L10
from scheduling.refresh import refresh_all
from tests import plant

NOW = plant.utc("03-01")


def failing_plant(machines=12, factor=0.4, shape=2.0, years=8, seed=4, now=NOW):
    """Bearing B, run flat out under three loads and two reliabilities. Some are changed at a planned age."""
    rng = np.random.default_rng(seed)
    duties = [(plant.duty(f"{kn} kN", radial_kn=kn), 20_000 * (2.5 / kn) ** 3) for kn in (2.5, 3, 3.5)]
    site, bearing, installations = plant.site(), plant.bearing_b(), []
    for number in range(machines):
        duty, l10_hours = duties[number % 3]
        limits = {"reliability_percent": (90, 99)[number % 2]}
        machine = plant.saved(Equipment(tag=f"F-{number}", site=site, duty_cycle=duty, hours_per_day=24, **limits))
        time = now - timedelta(days=365 * years)
        while time < now:
            life, planned = factor / HAZARD_AT_L10 ** (1 / shape) * rng.weibull(shape), rng.uniform(0.5, 3)
            end = time + timedelta(hours=round(min(life, planned) * l10_hours) + 1)
            fate = {"removed": end, "reason": "planned"} if end < now else {}
            if fate and life < planned:
                fate |= {"reason": "failed", "failure_mode": str(rng.choice(["fatigue", "fatigue", "wear", ""]))}
            installations.append(
                Installation(equipment=machine, position="DE", bearing=bearing, installed=time, **fate)
            )
            time = end
    services.save_all(installations, author=None)
    refresh_all(now)
    return {"group": "designation", "value": str(bearing.pk)}
