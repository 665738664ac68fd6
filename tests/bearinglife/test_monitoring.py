from datetime import timedelta

import pytest
import time_machine
from prometheus_client.parser import text_string_to_metric_families

from scheduling.models import Subscription
from scheduling.refresh import refresh_all
from tests.plant import utc, worn

pytestmark = pytest.mark.django_db
NOW = utc("03-01")


@pytest.fixture
def monitor(client, settings):
    settings.MONITOR_TOKEN = "for-the-monitor"
    client.defaults["HTTP_AUTHORIZATION"] = "Bearer for-the-monitor"
    return client


def gauges(monitor):
    families = text_string_to_metric_families(monitor.get("/metrics").text)
    return {family.name.removeprefix("bearinglife_"): family.samples[0].value for family in families}


@pytest.mark.parametrize(("token", "sent"), [("", "Bearer "), ("right", "Bearer wrong"), ("right", "")])
def test_only_healthz_is_open_without_the_token(client, settings, token, sent):
    settings.MONITOR_TOKEN = token
    statuses = [client.get(url, HTTP_AUTHORIZATION=sent).status_code for url in ("/healthz", "/health", "/metrics")]
    assert statuses == [200, 401, 401]


def test_a_service_that_never_swept_is_not_healthy(monitor):
    assert monitor.get("/health").status_code == 503
    assert "last_sweep_timestamp_seconds" not in gauges(monitor)


def test_a_stopped_sweep_and_a_waiting_alert_show(monitor):
    with time_machine.travel(NOW, tick=False) as clock:
        Subscription.objects.create(address="planner@plant.example")
        worn(21_000, NOW)
        refresh_all(NOW)
        assert monitor.get("/health").json()["status"] == "ok"
        clock.shift(timedelta(minutes=11))
        report = monitor.get("/health").json()
        assert report["last_sweep"] == report["oldest_undelivered_alert"] == "2026-03-01T00:00:00Z"
        assert [problem[:8] for problem in report["problems"]] == ["No sweep", "An alert"]
        assert gauges(monitor) == {
            "healthy": 0,
            "database_up": 1,
            "broker_up": 1,
            "last_sweep_timestamp_seconds": NOW.timestamp(),
            "oldest_undelivered_alert_age_seconds": 11 * 60,
        }
