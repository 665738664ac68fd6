from datetime import date

from fleet import services
from scheduling import tasks
from scheduling.models import Work
from scheduling.work import Booking, cancel_work, change_work
from tests.plant import utc
from tests.scheduling.work.jobs import NOW, book, complete, refused


def test_a_bearing_is_planned_once(old):
    work = book(old, assignee=" Day  crew")
    assert book(old, assignee=" Day  crew") == work
    assert "planned already, for 20 Mar 2026" in refused(book, old, date(2026, 4, 1)).message
    assert Work.objects.get().assignee == "Day crew"


def test_a_day_that_has_passed_cannot_be_chosen_but_can_be_kept(old):
    assert refused(book, old, date(2026, 3, 1)).field == "planned_for"
    assert refused(book, old, date.max).field == "planned_for"
    work = change_work(book(old), Booking(date(2026, 3, 20), "Night crew"), author=None, now=utc("04-01"))
    assert work.assignee == "Night crew"


def test_cancelled_work_stays_on_record_and_the_alert_stays_open(old):
    work = cancel_work(book(old), note="No spare", author=None, now=NOW)
    assert (work.state, work.closing_note, old.alerts.open().count()) == ("cancelled", "No spare", 1)
    assert refused(change_work, work, Booking(date(2026, 4, 1)), author=None, now=NOW).code == "closed"
    assert book(old) != work


def test_done_work_cannot_be_cancelled_or_planned_again(old):
    work = book(old)
    complete(old)
    assert refused(cancel_work, work, author=None, now=NOW).code == "closed"
    assert refused(book, old).code == "out_of_service"


def test_a_removal_by_another_way_cancels_the_work(old):
    book(old)
    services.replace_bearing(old, at=NOW, reason="other", author=None)
    assert Work.objects.values_list("state", "closed_at").get() == ("cancelled", NOW)


def test_retiring_cancels_the_work(old):
    book(old)
    services.retire(old.equipment, at=NOW, author=None)
    assert Work.objects.values_list("state", "closing_note").get() == ("cancelled", "The machine was retired.")


def test_a_retirement_dated_ahead_cancels_it_when_the_day_comes(old, clock):
    book(old)
    services.retire(old.equipment, at=utc("03-10"), author=None)
    assert Work.objects.get().state == "planned"
    clock.move_to(utc("03-10"))
    tasks.sweep()
    assert Work.objects.get().state == "cancelled"
