"""The rules behind every way of writing sites, equipment, installations, duty and runtime rows."""

from datetime import timedelta

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from fleet import services
from fleet.models import Bearing, DutyCycle, DutyStep, Equipment, Installation, Lubricant, Runtime, Site
from fleet.services import Rejected
from tests.plant import bearing_b, duty, fit, machine, read, saved, site, utc, worn

pytestmark = pytest.mark.django_db


def faults(write):
    with pytest.raises(Rejected) as caught:
        write()
    return [(fault.index, fault.field) for fault in caught.value.faults]


@pytest.mark.parametrize(
    ("row", "field"),
    [
        (lambda: Site(name="S", time_zone="Mars/Olympus"), "time_zone"),
        (lambda: Site(name="S", warn_percent=90, replace_percent=80), "warn_percent"),
        (lambda: Site(name="S", working_days="monday"), "working_days"),
        (lambda: Site(name="  "), "name"),
        (lambda: Site(name="a\x00b"), "name"),
        (lambda: Site(name="x" * 101), "name"),
        (lambda: Bearing(designation="X", kind="rollr", c_kn=1), "kind"),
        (lambda: Bearing(designation="X", kind="ball", c_kn=0), "c_kn"),
        (lambda: Bearing(designation="X", kind="ball", c_kn=float("nan")), "c_kn"),
        (lambda: Bearing(designation="X", kind="ball", c_kn=1, bore_mm=100, outer_mm=45), "outer_mm"),
        (lambda: Bearing(designation="X", kind="ball", c_kn=55_300, bore_mm=45, outer_mm=100), "c_kn"),
        (lambda: Lubricant(name="L", viscosity_40=11, viscosity_100=100), "viscosity_100"),
        (lambda: Equipment(tag="E"), "site"),
        (lambda: Equipment(tag="E", site=site(), hours_per_day=25), "hours_per_day"),
        (lambda: Equipment(tag="E", site=site(), reliability_percent=50), "reliability_percent"),
    ],
)
def test_a_wrong_value_is_refused_at_its_field(row, field):
    assert faults(lambda: saved(row())) == [(0, field)]


def test_names_match_whatever_their_case_and_spaces():
    machine("Öl 1")
    assert faults(lambda: machine(" öL  1 ")) == [(0, "tag")]


def test_a_batch_reports_every_fault_and_saves_nothing():
    rows = [Site(name="A"), Site(name="B", lead_days=9999), Site(name="a")]
    assert faults(lambda: services.save_all(rows, author=None)) == [(1, "lead_days"), (2, "name")]
    assert not Site.objects.exists()


def test_a_change_keeps_its_author_and_the_old_value(admin_user):
    entry = bearing_b()
    entry.c_kn = 31
    services.save(entry, author=admin_user)
    assert services.save_all([entry], author=admin_user) == services.Saved(unchanged=1)
    assert [(each.c_kn, each.history_user) for each in entry.history.all()] == [(31, admin_user), (30, None)]


@pytest.mark.parametrize("link", ["parent", "hours_from"])
def test_machines_cannot_form_a_loop(link):
    first = machine("A")
    setattr(first, link, machine("C", **{link: machine("B", **{link: first})}))
    assert faults(lambda: saved(first)) == [(0, link)]


def test_a_machine_has_its_own_hours_or_anothers_and_never_both():
    pump, motor = worn(100, utc("03-01")).equipment, machine("M-1")
    pump.hours_from = motor
    assert faults(lambda: saved(pump)) == [(0, "hours_from")]
    assert faults(lambda: read(machine("G-1", hours_from=motor), utc("03-01"), 1)) == [(0, "equipment")]


@pytest.mark.parametrize("modulus", [None, 1000, 100_000])
def test_the_rollover_value_must_go_on_fitting_the_readings(modulus):
    pump = machine(meter_rollover=10_000)
    read(pump, utc("03-01"), 9998)
    read(pump, utc("03-02"), 12, event="rollover")
    pump.meter_rollover = modulus
    assert faults(lambda: saved(pump)) == [(0, "meter_rollover")]


def test_a_position_never_holds_two_bearings():
    pump = machine()
    first = fit(pump, utc("01-01"), removed=utc("03-01"))
    second = fit(pump, utc("03-01"), "drive END")
    assert faults(lambda: fit(pump, utc("04-01"))) == [(0, "installed")]
    assert faults(lambda: fit(pump, utc("02-01"), removed=utc("02-10"))) == [(0, "installed")]
    first.removed = utc("03-02")
    assert faults(lambda: saved(first)) == [(0, "removed")]
    with pytest.raises(IntegrityError), transaction.atomic():
        Installation.objects.create(
            equipment=pump, position="Drive end", bearing=second.bearing, installed=utc("05-01")
        )


def test_a_bearing_is_not_fitted_in_the_future():
    assert faults(lambda: fit(machine(), timezone.now() + timedelta(hours=1))) == [(0, "installed")]


def test_shares_add_up_to_100_within_rounding():
    cycle = saved(DutyCycle(name="Thirds"))

    def steps(*shares):
        return [DutyStep(duty_cycle=cycle, step=f"{n}", share_percent=each, rpm=1) for n, each in enumerate(shares)]

    assert faults(lambda: services.save_all(steps(50, 40), author=None)) == [(1, "share_percent")]
    assert services.save_all(steps(33, 33, 33), author=None).created == 3
    assert faults(lambda: services.delete(cycle.steps.first(), author=None)) == [(0, "share_percent")]


def test_a_steps_rows_agree_on_its_share():
    row = DutyStep(duty_cycle=duty(), step="Running", position="Fan end", share_percent=50, rpm=1)
    assert faults(lambda: saved(row)) == [(0, "share_percent")]


def test_runtime_rows_neither_overlap_nor_outrun_the_clock():
    pump = machine()

    def ran(start, end, hours):
        return lambda: saved(Runtime(equipment=pump, start=utc(start), end=utc(end), hours=hours))

    ran("03-01", "03-08", 100)()
    assert faults(ran("03-07", "03-09", 5)) == [(0, "start")]
    assert faults(ran("03-08", "03-09", 26)) == [(0, "hours")]


def test_what_is_in_use_cannot_be_deleted():
    fit(machine(), utc("03-01"))
    with pytest.raises(Rejected, match="in use, as by the installation P-101 Drive end"):
        services.delete(bearing_b(), author=None)


def test_a_copy_has_new_bearings_and_no_hours():
    source = worn(1000, utc("03-01"))
    copy = services.copy_machine(source.equipment, tag="P-102", name="", installed=utc("03-05"), author=None)
    assert list(copy.installations.values_list("position", "installed")) == [("Drive end", utc("03-05"))]
    assert (copy.duty_cycle, copy.readings.count(), source.equipment.installations.count()) == (duty(), 0, 1)


def test_retiring_a_machine_retires_its_parts():
    line = machine("L-1")
    machine("M-1", parent=machine("P-1", parent=line))
    machine("Other")
    services.retire(line, at=utc("03-01"), author=None)
    assert list(Equipment.objects.filter(retired=None).values_list("tag", flat=True)) == ["Other"]


def test_what_goes_with_a_deleted_machine_is_recorded_under_the_same_author(admin_user):
    services.delete(fit(machine(), utc("03-01")).equipment, author=admin_user)
    assert [model.history.get(history_type="-").history_user for model in (Equipment, Installation)] == [admin_user] * 2


def test_saving_a_row_that_was_read_earlier_undoes_nobodys_edit():
    pk = machine().pk
    mine, theirs, third = (Equipment.objects.get(pk=pk) for _ in range(3))
    theirs.retired, theirs.replace_percent = utc("03-01"), 70
    saved(theirs)
    mine.name = "Feed pump"
    saved(mine)
    assert Equipment.objects.values_list("name", "retired").get() == ("Feed pump", utc("03-01"))

    third.warn_percent = 75
    with pytest.raises(Rejected, match="Someone else changed"):
        saved(third)

    # Going back to the value that it was first read with is an edit like any other.
    mine.name = ""
    saved(mine)
    assert Equipment.objects.get().name == ""
