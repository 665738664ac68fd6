"""Enters the made-up mill, with a history that ends today."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from random import Random

import numpy as np

from bearinglife.demo import mill
from fleet import services
from fleet.clock import instant
from fleet.exchange.starter import starter_bearings
from fleet.models import Bearing, DutyCycle, DutyStep, Equipment, Installation, Lubricant, Shutdown, Site
from lifecalc.duty import explain_duty
from lifecalc.forecast.reliability import HAZARD_AT_L10
from lifecalc.inputs import Arrangement, Cleanliness, Setup, Step

YEARS = 10
FIELD_SLOPE = 2.5


class MillBuilder:
    def __init__(self, now: datetime) -> None:
        self.now, self.random = now, Random(281)
        self.site = services.save(Site(name=mill.SITE, time_zone=mill.ZONE), author=None)
        self.bearings = {each.designation: each for each in starter_bearings()}
        self.lubricants = {
            name: Lubricant(name=name, kind=kind, viscosity_40=at_40, viscosity_100=at_100, ep=ep)
            for name, kind, at_40, at_100, ep in mill.LUBRICANTS
        }
        self.cycles: dict[str, DutyCycle] = {}
        self.machines: dict[str, Equipment] = {}
        self.hours: dict[str, tuple[list[float], list[float]]] = {}

    def build(self) -> dict[str, Equipment]:
        for machine in mill.MACHINES:
            for position in machine.design.positions:
                self.bearings[position.designation].checked = True  # As the mill's planner would have.
        services.save_all(list(self.bearings.values()), author=None)
        services.save_all(list(self.lubricants.values()), author=None)
        for tag, name in mill.AREAS.items():
            self.machines[tag] = services.save(Equipment(tag=tag, name=name, site=self.site), author=None)
        for machine in mill.MACHINES:
            self._add(machine)
        self._add_one_without_loads()
        services.retire(self.machines[mill.RETIRED], at=self.day(-190), author=None)
        windows = [("Short stop", 45, 2), ("Main overhaul", 170, 9), ("Short stop", 300, 2), ("Short stop", 420, 2)]
        today = self.now.astimezone(self.site.zone).date()
        shutdowns = [
            Shutdown(site=self.site, name=name, start=today + timedelta(ahead), end=today + timedelta(ahead + days))
            for name, ahead, days in windows
        ]
        services.save_all(shutdowns, author=None)
        return self.machines

    def day(self, ahead: float) -> datetime:
        return instant((self.now.astimezone(self.site.zone) + timedelta(ahead)).date(), self.site.zone)

    def _add(self, machine: mill.Machine) -> None:
        design = machine.design
        equipment = self.machines[machine.tag] = Equipment(
            tag=machine.tag,
            name=machine.name,
            site=self.site,
            parent=self.machines[machine.area],
            criticality=machine.criticality,
            machine_class=design.machine_class,
            hours_per_day=machine.hours_per_day,
            duty_cycle=self.cycles.get(design.duty_cycle) or self._duty_cycle(design),
            hours_from=self.machines.get(machine.hours_from),
        )
        services.save(equipment, author=None)
        if not machine.hours_from:
            entries = list(self._readings(machine, equipment.pk))
            services.add_readings(entries, author=None, now=self.now)
            self.hours[machine.tag] = [each.hours for each in entries], [each.time.timestamp() for each in entries]
        stays = [
            stay
            for position, used in zip(design.positions, machine.used_percent, strict=True)
            for stay in self._stays(machine, position, used / 100)
        ]
        services.save_all(stays, author=None, now=self.now)

    def _duty_cycle(self, design: mill.Design) -> DutyCycle:
        cycle = self.cycles[design.duty_cycle] = services.save(DutyCycle(name=design.duty_cycle), author=None)
        rows = [
            DutyStep(
                duty_cycle=cycle,
                step=step.name,
                share_percent=step.share_percent,
                rpm=step.rpm,
                position=position.name,
                radial_kn=step.radial_kn,
                axial_kn=step.axial_kn,
                temperature_c=step.temperature_c,
            )
            for position in design.positions
            for step in _steps(design, position)
        ]
        services.save_all(rows, author=None)
        return cycle

    def _readings(self, machine: mill.Machine, pk: int) -> Iterator[services.Entry]:
        """One about every two weeks, from a machine whose rate drifts and follows the seasons."""
        hours, drift = float(self.random.randrange(500, 9000)), 0.0
        for ago in range(machine.unread_days + 14 * 26 * YEARS, machine.unread_days - 1, -14):
            time = self.day(-ago)
            drift = 0.8 * drift + self.random.gauss(0, 0.04)
            season = machine.seasonal * math.cos((time.month - 7) * math.pi / 6)
            hours += 14 * min(machine.hours_per_day * (1 + drift + season), 23.8)
            yield services.Entry(pk, time, round(hours, 1), date_only=True)

    def _stays(self, machine: mill.Machine, position: mill.Position, used: float) -> Iterator[Installation]:
        """A position's bearings, from the present one back to the first reading."""
        design = machine.design
        bearing, lubricant = self.bearings[position.designation], self.lubricants[design.lubricant]
        setup = Setup(
            bearing.as_input(),
            lubricant.as_input(),
            Cleanliness(design.cleanliness),
            arrangement=Arrangement(position.arrangement),
        )
        life_hours = explain_duty(setup, _steps(design, position)).life.adjusted_life_hours or math.inf
        dials, times = self.hours[machine.hours_from or machine.tag]
        dial, removed, reason = dials[-1], None, ""
        while dial > dials[0]:
            dial -= used * life_hours
            installed = self.day((float(np.interp(dial, dials, times)) - self.now.timestamp()) / 86400)
            if removed and (dial < dials[0] or installed >= removed):
                return
            yield Installation(
                equipment=self.machines[machine.tag],
                position=position.name,
                bearing=bearing,
                installed=installed,
                removed=removed,
                reason=reason,
                failure_mode=self.random.choice(design.failure_modes) if reason == "failed" else "",
                lubricant=lubricant,
                cleanliness=design.cleanliness,
                arrangement=position.arrangement,
            )
            fails_at = self.random.weibullvariate(design.field_b10 / HAZARD_AT_L10 ** (1 / FIELD_SLOPE), FIELD_SLOPE)
            changed_at = self.random.uniform(0.9, 1.1)
            used, removed, reason = (
                min(fails_at, changed_at),
                installed,
                "failed" if fails_at < changed_at else "planned",
            )

    def _add_one_without_loads(self) -> None:
        fan = Equipment(tag="F-305", name="New trim fan", site=self.site, parent=self.machines["PM1"], hours_per_day=20)
        self.machines[fan.tag] = services.save(fan, author=None)
        bearing: Bearing = self.bearings["6309"]
        services.save(
            Installation(equipment=fan, position="Drive end", bearing=bearing, installed=self.day(-24)), author=None
        )


def _steps(design: mill.Design, position: mill.Position) -> list[Step]:
    return [
        Step(
            share,
            round(rpm * position.speed_ratio),
            round(position.radial_kn * load, 1),
            round(position.axial_kn * load, 1),
            temperature_c=temperature_c,
            name=name,
        )
        for name, share, rpm, load, temperature_c in design.steps
    ]
