"""Digests, and the repeating of overdue alerts."""

from datetime import date, timedelta

import pytest

from scheduling.models import Alert, Assessment, Delivery
from scheduling.notices import answering
from scheduling.notices.periods import queue_digests
from scheduling.notices.recipients import recipients
from tests import plant
from tests.plant import utc
from tests.scheduling.notices.telling import NOW, notify, run, subscribe

pytestmark = pytest.mark.django_db
HOUR, DAY = timedelta(hours=1), timedelta(days=1)


def queued(start, end, step):
    everyone, now = recipients().values(), start
    while now < end:
        queue_digests(everyone, now)
        now += step
    return list(Delivery.objects.order_by("pk").values_list("created_at", flat=True))


# Paris is at UTC+1 in winter and UTC+2 in summer. It skips 02:00 on 29 March, and repeats it on 25 October.
@pytest.mark.parametrize(
    ("start", "times"),
    [
        ("03-28", ["03-28 01:00", "03-29 01:00", "03-30 00:00"]),
        ("10-24", ["10-24 00:00", "10-25 00:00", "10-26 01:00"]),
    ],
)
def test_a_daily_digest_comes_once_a_day_across_clock_changes(start, times):
    plant.machine(site=plant.site("Paris", time_zone="Europe/Paris"))
    subscribe(at=utc(start) - HOUR, digest="daily", digest_hour=2)
    assert queued(utc(start) - HOUR, utc(start) + 2.5 * DAY, HOUR) == list(map(utc, times))


def test_a_weekly_digest_follows_each_sites_own_clock():
    plant.machine(site=plant.site("Auckland", time_zone="Pacific/Auckland"))  # UTC+13
    plant.machine("P-102", site=plant.site("Chicago", time_zone="America/Chicago"))  # UTC-6, and -5 from 8 March
    subscribe(digest="weekly", digest_day="wed")
    expected = ["03-03 18:00", "03-04 13:00", "03-10 18:00", "03-11 12:00"]
    assert queued(NOW, utc("03-12"), HOUR) == list(map(utc, expected))


def test_after_an_outage_one_digest_comes_and_a_changed_hour_adds_none(mailbox):
    plant.worn(100, NOW)
    subscription = subscribe(digest="daily")
    run(utc("03-06 09:00"))
    type(subscription).objects.update(digest_hour=12)
    run(utc("03-06 12:00"))
    assert mailbox.subjects == ["Digest for Works: nothing is overdue, due or stale"]


def test_a_digest_lists_what_is_overdue_due_and_stale(mailbox):
    plant.worn(21_000, NOW, tag="OVER")
    plant.worn(19_900, NOW, tag="SOON")
    plant.fit(plant.worn(1_000, NOW - 60 * DAY, tag="UNREAD").equipment, NOW - 70 * DAY, "Free end")
    plant.worn(1_000, NOW, tag="FINE")
    plant.fit(plant.machine("BLANK", duty_cycle=None, hours_per_day=8), NOW)
    plant.worn(21_000, NOW, tag="ELSEWHERE", site=plant.site("North"))
    subscribe(site=plant.site(), digest="daily", digest_hour=11)
    run()
    run(NOW + HOUR)
    mail = mailbox.messages[-1]
    assert mail["Subject"] == "Digest for Works: 1 overdue, 1 due, 1 not calculated, 1 stale meter"
    tags = ("OVER Drive", "SOON", "UNREAD", "BLANK", "FINE", "ELSEWHERE")
    assert [mail.text.count(tag) for tag in tags] == [1, 1, 1, 1, 0, 0]
    assert "Last hours on 1 Jan 2026" in mail.text


@pytest.fixture
def overdue(mailbox):
    subscribe()
    plant.worn(21_000, NOW)
    plant.worn(17_000, NOW, tag="P-102")
    run()
    mailbox.messages.clear()
    return Alert.objects.filter(level=3)


def test_an_overdue_alert_is_repeated_each_morning_until_it_is_acknowledged(overdue, mailbox, account):
    counts = []
    for time in ("03-02 23:00", "03-03 06:59", "03-03 07:00", "03-03 20:00", "03-04 07:00"):
        run(utc(time))
        counts.append(len(mailbox.messages))
    assert counts == [0, 0, 1, 1, 2]
    answering.acknowledge(overdue, user=account("technician"), now=utc("03-04 08:00"))
    run(utc("03-05 07:00"))
    assert mailbox.subjects == ["Reminder: P-101 Drive end is still overdue"] * 2


def test_a_snoozed_alert_comes_back_on_its_day(overdue, mailbox, account):
    answering.snooze(overdue, date(2026, 3, 5), user=account("technician"), now=NOW)
    run(utc("03-04 23:00"))
    assert mailbox.messages == []
    run(utc("03-05 07:00"))
    assert len(mailbox.messages) == 1


def test_an_open_alert_is_not_repeated_once_its_bearing_is_no_longer_overdue(overdue, mailbox):
    Assessment.objects.update(status="due")
    notify(utc("03-03 07:00"))
    assert mailbox.messages == []


def test_an_alert_that_was_held_up_for_days_does_not_come_with_its_reminders(mailbox):
    subscribe()
    plant.worn(21_000, NOW)
    mailbox.stop()
    for days in range(3):
        run(NOW + days * DAY)
    mailbox.start()
    run(NOW + 3 * DAY)
    assert [subject.split(":")[0] for subject in mailbox.subjects] == ["Overdue"]
