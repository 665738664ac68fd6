"""Faults seen in other maintenance systems, against a real SMTP socket and a webhook. 200 h is 1 % of bearing B."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection

from fleet import services
from scheduling.models import Alert, Assessment, Delivery
from scheduling.notices.health import mail_trouble
from scheduling.refresh import refresh_all
from tests import plant
from tests.scheduling.notices.telling import ANN, NOW, channel, notify, outcomes, run, subscribe

pytestmark = pytest.mark.django_db
DAY = timedelta(days=1)


@pytest.fixture
def told(db, mailbox, webhook):
    """The subjects that have arrived, which must be the same by mail and by webhook."""
    subscribe()
    channel(webhook.url)

    def subjects():
        assert [each["title"] for each in webhook.messages] == mailbox.subjects
        return mailbox.subjects

    return subjects


@pytest.mark.parametrize("sent_first", [True, False])
def test_a_voided_reading_resolves_its_alert_and_an_unsent_one_stays_unsent(told, sent_first):
    bearing = plant.worn(15_900, NOW - 10 * DAY, per_day=5)
    reading = plant.read(bearing.equipment, NOW, 16_100)
    run() if sent_first else refresh_all(NOW)
    services.void_reading(reading, author=None, reason="Wrong pump")
    run()
    alert = Alert.objects.get()
    assert alert.resolution == "corrected"
    assert "void" in alert.resolution_note
    assert len(told()) == sent_first
    assert outcomes() == ["sent" if sent_first else "dropped"] * 2


def test_a_replacement_resolves_the_alert_and_the_new_bearing_sends_nothing(told):
    old = plant.worn(17_000, NOW)
    run()
    services.replace_bearing(old, at=NOW, reason="planned", author=None)
    run()
    assert Alert.objects.get().resolution == "replaced"
    assert told() == ["Warning: P-101 Drive end, 85.0 % life used, replace by 27 Dec 2026"]  # 3,000 h at 10 h a day


@pytest.mark.django_db(transaction=True)
def test_five_runs_send_one_mail_and_becoming_due_one_more(told):
    bearing = plant.worn(16_200, NOW)
    together = Barrier(2)

    def racing(_):
        together.wait()
        try:
            run()
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(racing, range(2)))
    run()
    Assessment.objects.all().delete()
    refresh_all(NOW, everything=True)
    notify()
    run(NOW + DAY)
    assert len(told()) == 1

    later = NOW + 290 * DAY  # 3,600 h more leave 200 h, well within 30 days.
    plant.read(bearing.equipment, later, 19_800)
    run(later)
    run(later)
    assert [subject.split(":")[0] for subject in told()] == ["Warning", "Due"]


def test_a_dead_server_shows_and_one_mail_follows_when_it_is_back(told, mailbox, webhook, signed_in):
    mailbox.stop()
    webhook.stop()
    plant.worn(16_100, NOW)
    run()
    run()
    assert mail_trouble(NOW) == ["Deliveries to Chat and 1 more are failing."]
    page = signed_in("viewer").get("/deliveries/").text
    assert "Connection refused" in page
    assert "could not be reached" in page

    mailbox.start()
    webhook.start()
    run()
    run()
    assert len(told()) == 1
    assert Delivery.objects.get(recipient=ANN).attempts == 3
    assert mail_trouble(NOW) == []


@pytest.mark.parametrize("alerted_first", [True, False])
def test_a_retired_pump_gets_no_mail_even_before_it_is_assessed_again(told, signed_in, alerted_first):
    bearing = plant.worn(22_000, NOW)
    if alerted_first:
        refresh_all(NOW)
    services.retire(bearing.equipment, at=NOW, author=None)
    notify()
    run(NOW + 3 * DAY)
    assert told() == []
    client = signed_in("viewer")
    assert "P-101" not in client.get("/alerts/").text
    assert ("The machine was retired." in client.get("/alerts/?state=resolved").text) == alerted_first
