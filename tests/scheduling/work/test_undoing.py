from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from fleet import services
from fleet.models import Installation, Reading
from scheduling.models import Alert, Assessment, Delivery, Subscription, Work
from scheduling.refresh import refresh_all
from scheduling.work import cancel_work, undo_work
from tests.plant import read, saved, utc, worn
from tests.scheduling.work.jobs import NOW, book, complete, refused

pytestmark = pytest.mark.usefixtures("db", "clock")


def undo(work, author=None, **options):
    return undo_work(work, author=author, now=NOW, **options)


def test_all_is_as_before_and_nobody_is_told_again(account):
    Subscription.objects.create(address="planner@example.com")
    old = worn(17_000, utc("2025-05-01"))
    refresh_all(utc("2025-05-01"))
    refresh_all(NOW)  # 305 days at 10 h have taken it past 20,000 h.
    before = [list(model.objects.order_by("pk").values()) for model in (Alert, Assessment, Installation)]
    assert ([alert["level"] for alert in before[0]], Delivery.objects.count()) == ([1, 3], 2)
    book(old, assignee="Day crew")
    technician = account("technician")

    work = undo(complete(old, hours=20_060, author=technician), technician, note="Wrong pump")
    refresh_all(NOW, everything=True)

    assert [list(model.objects.order_by("pk").values()) for model in (Alert, Assessment, Installation)] == before
    assert Delivery.objects.count() == 2
    assert (work.state, work.undone_by, work.undo_note, work.replaced) == ("undone", technician, "Wrong pump", NOW)
    assert Reading.objects.get(hours=20_060).voided_by == technician
    assert Installation.history.get(history_type="-").history_user == technician
    assert list(old.work.planned().values_list("planned_for", "assignee")) == [(date(2026, 3, 20), "Day crew")]


def test_it_can_be_undone_twice_and_done_again(old):
    work = complete(old, hours=17_005)
    assert undo(work).undone_at == undo(work).undone_at
    assert complete(old, hours=17_005).reading.hours == 17_005
    assert sorted(Work.objects.values_list("state", flat=True)) == ["done", "undone"]


def test_a_reading_that_was_there_before_stays(old):
    reading = read(old.equipment, utc("03-01 09:00"), 16_992)
    undo(complete(old, date(2026, 3, 1), hours=16_992))
    assert reading in Reading.objects.valid()


def test_later_readings_stay_and_count_for_the_old_bearing(old):
    work = complete(old, date(2026, 3, 1), hours=16_990)
    read(old.equipment, NOW, 17_010)
    undo(work)
    assert Assessment.objects.get().running_hours == pytest.approx(17_010)


def test_a_later_replacement_is_undone_first_and_stays_on_record(old):
    first = complete(old, date(2026, 2, 1))
    second = complete(first.new_installation)
    assert "removed on 2 Mar 2026 14:00. Undo that first" in refused(undo, first).message
    undo(second)
    undo(first)
    assert list(old.work.values_list("state", flat=True)) == ["undone", "undone"]
    assert Installation.objects.get().removed is None


def test_work_on_the_new_bearing_is_cancelled_first(old):
    work = complete(old)
    later = book(work.new_installation)
    assert "planned for 20 Mar 2026" in refused(undo, work).message
    cancel_work(later, author=None, now=NOW)
    assert undo(work).state == "undone"


def test_readings_of_the_new_meter_rest_on_it():
    old = worn(100, utc("01-01"))
    work = complete(old, date(2026, 1, 2), hours=0, event="new_meter", old_hours=110)
    later = read(old.equipment, utc("02-01"), 300)  # It would pass for a reading of the old meter.
    assert "counts on from the new meter" in refused(undo, work).message
    services.void_reading(later, author=None)
    assert undo(work).state == "undone"


def test_a_technician_cannot_undo_a_colleagues_but_a_planner_can(old, account):
    work = complete(old, hours=17_005, author=account("technician"))
    with pytest.raises(PermissionDenied):
        undo(work, account("technician", "colleague"))
    assert undo(work, account("planner")).state == "undone"


def test_the_plan_does_not_return_to_a_machine_that_has_been_retired(old):
    book(old)
    work = complete(old, date(2026, 2, 1))
    services.retire(old.equipment, at=utc("03-01"), author=None)
    undo(work)
    assert (Work.objects.planned().count(), Alert.objects.open().count()) == (0, 0)


def test_a_removal_that_is_edited_away_undoes_its_work(old):
    work = complete(old)
    services.delete(work.new_installation, author=None)
    saved(old)  # As it was before its removal.
    assert Work.objects.get().state == "undone"
    assert complete(old).state == "done"
