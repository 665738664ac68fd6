from datetime import timedelta
from threading import Barrier, Thread

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.db import connection, transaction

from fleet import services
from scheduling import staleness
from scheduling.models import Alert, Delivery
from scheduling.models.deliveries import LEASE
from scheduling.notices import courier, leasing, outbox
from scheduling.notices.health import mail_trouble, oldest_undelivered
from scheduling.refresh import refresh_all, refresh_batch
from tests import plant
from tests.fixtures.processes import wait_for
from tests.scheduling.notices.telling import ANN, NOW, channel, notify, outcomes, run, subscribe, tick, write_plant

pytestmark = pytest.mark.django_db
SECOND = timedelta(seconds=1)
BOB = "bob@plant.example"


def test_rows_are_written_with_the_alert_one_for_each_recipient_who_wants_it():
    subscribe()
    subscribe("ANN@plant.example", site=plant.site())
    subscribe("due@plant.example", level="due")
    subscribe("north@plant.example", site=plant.site("North"))
    channel("json://127.0.0.1:1/", enabled=False)
    plant.worn(17_000, NOW)
    with transaction.atomic():
        refresh_all(NOW)
        assert list(Delivery.objects.values_list("recipient", flat=True)) == [ANN]
        transaction.set_rollback(True)
    assert not Delivery.objects.exists()


def test_a_thousand_overdue_bearings_reach_each_person_as_one_readable_message(mailbox, webhook, tmp_path, monkeypatch):
    monkeypatch.setattr("scheduling.staleness.BATCH", 500)
    call_command("import_data", write_plant(tmp_path, 1000, 21_000))
    channel(webhook.url)
    assert refresh_batch(NOW) == 500
    assert tick(NOW + 20 * SECOND) == []  # Half of the import is still to be assessed.
    assert refresh_batch(NOW + 20 * SECOND) == 500
    assert tick(NOW + 21 * SECOND) == []  # No lull yet.
    assert len(tick(NOW + 26 * SECOND)) == 3
    assert notify(NOW + 30 * SECOND) == []

    assert mailbox.subjects == ["1,000 bearings need attention: 1,000 overdue"] * 2
    (mail,), (post,) = mailbox.to(BOB), webhook.messages
    assert mail.text.count("/bearings/") == 20
    assert "980 more: http://127.0.0.1:8000/alerts/?level=overdue" in mail.text
    assert "990 more" in post["message"]
    assert outcomes() == ["sent"] * 3000


def test_a_plant_that_is_never_quiet_still_gets_its_alert(mailbox):
    subscribe()
    bearing = plant.worn(17_000, NOW)
    refresh_all(NOW)
    staleness.mark_stale([bearing.equipment_id])
    assert tick(NOW + 79 * SECOND) == []
    assert len(tick(NOW + 80 * SECOND)) == 1


def test_a_late_subscriber_gets_the_open_alerts_once_with_the_present_figures(mailbox):
    plant.worn(17_000, NOW)
    plant.worn(21_000, NOW, tag="P-102")
    run()
    later = NOW + timedelta(days=20)  # 200 h more, which is 1 %.
    subscribe(at=later)
    run(later)
    run(later)
    assert mailbox.subjects == ["2 bearings need attention: 1 overdue, 1 warning"]
    assert "106.0 % life used" in mailbox.messages[0].text
    assert "86.0 % life used" in mailbox.messages[0].text


def test_a_warning_that_was_outdone_before_it_was_sent_is_not_sent(mailbox):
    subscribe()
    bearing = plant.worn(17_000, NOW)
    refresh_all(NOW)
    bearing.prior_percent = 20
    plant.saved(bearing)
    run()
    assert [subject.split(":")[0] for subject in mailbox.subjects] == ["Overdue"]
    assert Delivery.objects.get(outcome="dropped").detail == "A higher alert took its place."


def test_an_alert_that_reopens_is_sent_only_to_those_who_never_had_it(mailbox):
    subscribe()
    subscribe(BOB)
    mailbox.refuse[BOB] = "450 Greylisted"
    machine = plant.worn(17_000, NOW).equipment
    run()
    services.retire(machine, at=NOW, author=None)
    run()
    mailbox.refuse.clear()
    machine.retired = None
    plant.saved(machine)
    run()
    assert Alert.objects.get().resolved_at is None
    assert (len(mailbox.to(ANN)), len(mailbox.to(BOB))) == (1, 1)


def test_someone_who_unsubscribed_gets_nothing_more(mailbox):
    subscription = subscribe()
    plant.worn(17_000, NOW)
    refresh_all(NOW)
    services.delete(subscription, author=None)
    notify()
    assert (mailbox.messages, outcomes()) == ([], ["dropped"])


def test_a_bad_address_fails_for_good_a_passing_error_is_retried_and_others_are_served(mailbox, signed_in):
    mailbox.refuse |= {"a@plant.example": "550 No such user", "b@plant.example": "451 Try later"}
    for name in "abc":
        subscribe(f"{name}@plant.example")
    plant.worn(17_000, NOW)
    run()
    assert outcomes() == ["failed", "waiting", "sent"]
    assert "550 No such user" in Delivery.objects.get(outcome="failed").detail
    mailbox.refuse.clear()
    notify()
    assert outcomes() == ["failed", "sent", "sent"]
    assert mail_trouble(NOW) == ["Deliveries to a@plant.example are failing."]
    signed_in("planner").post("/deliveries/retry/")
    notify()
    assert outcomes() == ["sent"] * 3
    assert len(mailbox.messages) == 3


def test_retries_back_off_to_a_quarter_of_an_hour_and_never_stop(mailbox):
    mailbox.stop()
    subscribe()
    plant.worn(17_000, NOW)
    refresh_all(NOW)
    now, waits = NOW + 80 * SECOND, []
    for _ in range(8):
        assert len(tick(now)) == 1
        retry_at = Delivery.objects.get().retry_at
        assert tick(retry_at - SECOND) == []
        waits.append((retry_at - now).seconds)
        now = retry_at
    assert waits == [15, 30, 60, 120, 240, 480, 900, 900]


def test_what_a_killed_worker_held_is_sent_when_its_lease_ends(mailbox):
    subscribe()
    plant.worn(17_000, NOW)
    refresh_all(NOW)
    parcel = leasing.lease(ANN, "alert", lambda: NOW, at_once=True)
    identity = parcel.identity()
    assert notify(NOW + LEASE - SECOND) == []
    assert len(notify(NOW + LEASE)) == 1
    assert identity in mailbox.messages[0]["Message-ID"]
    leasing.mark(parcel, outbox.Failure("The first worker was only frozen."), NOW + LEASE)
    assert outcomes() == ["sent"]


@pytest.mark.django_db(transaction=True)
def test_a_webhook_that_hangs_holds_up_no_mail_and_no_writer(mailbox, webhook):
    webhook.hang()
    channel(webhook.url)
    subscribe("zoe@plant.example")
    plant.worn(17_000, NOW)
    refresh_all(NOW)
    worker = Thread(target=lambda: (notify(), connection.close()))
    worker.start()
    assert webhook.caught.wait(60)
    wait_for(lambda: Delivery.objects.filter(outcome="sent").exists())
    plant.machine("P-102")
    assert Delivery.objects.leased(NOW).get().name == "Chat"
    webhook.release()
    worker.join()
    assert sorted(outcomes()) == ["sent", "waiting"]


def test_a_send_is_given_up_before_its_lease_ends(mailbox, monkeypatch):
    assert LEASE.total_seconds() > courier.DEADLINE_SECONDS + 10
    monkeypatch.setattr(courier, "DEADLINE_SECONDS", 0.2)
    mailbox.hang()
    subscribe()
    plant.worn(17_000, NOW)
    (attempt,) = run()
    assert attempt.failure == outbox.Failure("It was not taken within 0.2 seconds.")


def test_a_message_that_cannot_be_written_stops_no_other(mailbox, monkeypatch):
    real = outbox.compose
    monkeypatch.setattr(outbox, "compose", lambda *args: 1 / 0 if args[2].key == ANN else real(*args))
    subscribe()
    subscribe(BOB)
    plant.worn(17_000, NOW)
    run()
    assert outcomes() == ["waiting", "sent"]


@time_machine.travel(NOW, tick=False)
def test_without_a_mail_server_mail_waits_and_notify_says_so(mailbox, settings, capsys):
    settings.MAIL_CONFIGURED = False
    assert [sentence.split(",")[0] for sentence in mail_trouble(NOW)] == ["Mail is not set up", "Nobody is subscribed"]
    subscribe()
    plant.worn(17_000, NOW)
    refresh_all(NOW)
    call_command("notify")
    assert "Set EMAIL_URL" in capsys.readouterr().err
    assert (Delivery.objects.get().attempts, oldest_undelivered()) == (0, NOW)

    settings.MAIL_CONFIGURED = True
    assert "Is a worker running?" in mail_trouble(NOW + timedelta(hours=1))[0]
    mailbox.stop()
    with pytest.raises(CommandError):
        call_command("notify")
    assert "Connection refused (will be retried)" in capsys.readouterr().err
    mailbox.start()
    call_command("notify")
    assert capsys.readouterr().out == "Messages sent: 1. Failed: 0. Deliveries still waiting: 0.\n"
    assert oldest_undelivered() is None


@pytest.mark.django_db(transaction=True)
def test_workers_that_race_split_no_message_and_send_none_twice(mailbox, tmp_path):
    call_command("import_data", write_plant(tmp_path, 30, 21_000))
    refresh_all(NOW)
    Delivery.objects.filter(recipient=BOB).delete()  # So that they race to catch up, too.
    together = Barrier(4)
    workers = [Thread(target=lambda: (together.wait(), notify(), connection.close())) for _ in range(4)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    assert mailbox.subjects == ["30 bearings need attention: 30 overdue"] * 2
