"""What a mail and a chat post say, and what Apprise is allowed to do."""

import io
import logging

import pytest
from django.core.exceptions import ValidationError

from scheduling.models import Channel, Delivery
from scheduling.notices import chat
from scheduling.notices.composing import trial
from tests import plant
from tests.scheduling.notices.telling import ANN, NOW, channel, outcomes, run, subscribe

pytestmark = pytest.mark.django_db


def test_text_and_html_name_the_bearing_its_life_used_the_date_the_reason_and_a_link(mailbox, settings):
    settings.BASE_URL = "https://bearings.plant.example"
    subscribe()
    bearing = plant.worn(21_000, NOW, name="Feed pump")
    run()
    (mail,) = mailbox.messages
    for body in (mail.text, mail.html.replace("\xa0", " ")):
        assert "P-101 Drive end" in body
        assert "Feed pump, Works, bearing B" in body
        assert "105.0 % life used, replace by 22 Nov 2025" in body  # 1,000 h over, at 10 h a day: 100 days ago.
        assert "It reached the limit of 100 % on 22 Nov 2025." in body
        assert f"https://bearings.plant.example/bearings/{bearing.pk}/" in body


def test_a_users_text_stays_text_in_mail(mailbox):
    subscribe()
    plant.worn(21_000, NOW, tag="<b>Ü</b> =?utf-8?q?x?=\nBcc: x@plant.example", name="<img src=x> & {{ 1 }}")
    run()
    (mail,) = mailbox.messages
    assert mail.recipients == [ANN]
    assert mail["Subject"].strip().startswith("Overdue: <b>Ü</b> = ?utf-8?q?x?= Bcc: x@plant.example Drive end")
    assert "<img src=x> & {{ 1 }}" in mail.text
    assert "&lt;img src=x&gt; &amp; {{ 1 }}" in mail.html
    assert "<b>Ü" not in mail.html


def test_a_users_text_calls_nobody_and_links_nowhere_in_chat(webhook):
    channel(webhook.url.replace("json:", "mmost:"))
    bearing = plant.worn(21_000, NOW, tag="@channel", name="[pump](http://x.example) *new* <!here>")
    run()
    text = webhook.messages[0]["text"]
    assert not [markup for markup in ("@channel", "](", " *new*", "<!") if markup in text]
    assert "[pump](http://x.example) \\*new\\* <!here>" in text.replace("\N{ZERO WIDTH SPACE}", "")
    assert f"http://127.0.0.1:8000/bearings/{bearing.pk}/" in text


@pytest.mark.parametrize(
    ("status", "outcome"), [(302, "failed"), (307, "failed"), (404, "failed"), (429, "waiting"), (503, "waiting")]
)
def test_an_answer_is_taken_at_its_word_whatever_the_url_asks(webhook, status, outcome):
    webhook.status = status
    channel(f"{webhook.url}?redirect=yes&optional=yes&retry=3")
    plant.worn(21_000, NOW)
    run()
    assert outcomes() == [outcome]
    assert str(status) in Delivery.objects.get().detail
    assert len(webhook.requests) == 1


def test_a_silent_webhook_times_out_whatever_the_url_asks(webhook, monkeypatch):
    monkeypatch.setattr(chat, "READ_SECONDS", 0.2)
    monkeypatch.setattr(chat, "TOTAL_SECONDS", 0)  # No limit on the whole, so that the socket's own is what ends it.
    webhook.hang()
    assert "no answer in time" in chat.send(f"{webhook.url}?rto=3600", trial()).reason


@pytest.mark.parametrize(
    "url",
    ["syslog://", "dbus://", "windows://", "file:///tmp/x", "mailto://a:b@plant.example", "http://127.0.0.1/x", "json://",
     "chat", "json://127.0.0.1/a\nb", "discord://111111111111111111111111/" + "a" * 64 + "?template=/tmp/card.json"],
)  # fmt: skip
def test_only_whole_urls_of_network_services_are_taken(url):
    with pytest.raises(ValidationError):
        chat.validate_url(url)


def test_the_address_that_slack_hands_out_is_taken_as_it_is():
    url = "https://hooks.slack.com/services/T00000000/B00000000/" + "x" * 24
    assert chat._service(url)[0] == "slack"


def test_a_channels_url_is_never_shown_or_logged(webhook, signed_in, caplog, monkeypatch):
    # The service's handlers hang on the root logger. pytest's own also hang on loggers that pass nothing up to it.
    log = io.StringIO()
    monkeypatch.setattr(logging.getLogger(), "handlers", [logging.StreamHandler(log)])
    for name in (None, "apprise", "urllib3"):
        caplog.set_level(logging.DEBUG, name)
    admin = signed_in("admin")
    fields = {
        "name": "Chat",
        "level": "warning",
        "digest": "never",
        "digest_day": "mon",
        "digest_hour": 7,
        "enabled": 1,
    }
    pages = [
        admin.post("/channels/", {**fields, "secret": f"nonsense://{webhook.SECRET}"}),
        admin.post("/channels/", {**fields, "secret": webhook.url, "digest_hour": 24}),
        admin.post("/channels/", {**fields, "secret": webhook.url}, follow=True),
    ]
    address = f"/channels/{Channel.objects.get().pk}/"
    pages += [admin.get(address), admin.post(address, {**fields, "secret": "", "name": "Room"}, follow=True)]
    pages.append(admin.post(f"{address}test/", follow=True))
    assert "A test was sent to Room." in pages[-1].text
    assert webhook.messages[0]["title"] == "Test from bearinglife"
    webhook.stop()
    pages.append(admin.post(f"{address}test/", follow=True))
    assert "The test to Room failed." in pages[-1].text
    pages += [admin.get("/deliveries/"), admin.get("/deliveries/?export=csv")]

    assert log.getvalue()
    shown = log.getvalue() + "".join(page.getvalue().decode() for page in pages)
    assert webhook.SECRET not in shown
    assert f":{webhook.port}" not in shown
    assert outcomes() == ["sent", "failed"]
