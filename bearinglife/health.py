"""Whether each part that an alert depends on is working."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django import db
from django.conf import settings
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from bearinglife.celery import app
from scheduling.notices.health import LATE, oldest_undelivered
from scheduling.refresh import SILENCE, last_sweep


@dataclass(frozen=True)
class Health(Collector):
    at: datetime
    database: bool
    broker: bool
    last_sweep: datetime | None = None
    oldest_undelivered_alert: datetime | None = None

    @property
    def problems(self) -> list[str]:
        silent = not self.last_sweep or self.at - self.last_sweep > SILENCE
        late = self.oldest_undelivered_alert and self.at - self.oldest_undelivered_alert > LATE
        found = {
            "The database does not answer.": not self.database,
            "Redis does not answer.": not self.broker,
            f"No sweep has run for {SILENCE.seconds // 60} minutes: check the worker and beat.": self.database
            and silent,
            f"An alert has waited for delivery for over {LATE.seconds // 60} minutes.": late,
        }
        return [words for words, holds in found.items() if holds]

    def collect(self) -> Iterator[GaugeMetricFamily]:
        """What cannot be known is left out, never given as zero."""
        yield _gauge("healthy", "1 if no problem is found", not self.problems)
        yield _gauge("database_up", "1 if the database answers", self.database)
        yield _gauge("broker_up", "1 if the broker answers", self.broker)
        if self.last_sweep:
            yield _gauge("last_sweep_timestamp_seconds", "When a worker last swept", self.last_sweep.timestamp())
        if self.database:
            waited = self.at - (self.oldest_undelivered_alert or self.at)
            yield _gauge("oldest_undelivered_alert_age_seconds", "0 if none is waiting", waited.total_seconds())


def examine(now: datetime) -> Health:
    broker = broker_answers()
    try:
        return Health(now, True, broker, last_sweep(), oldest_undelivered())
    except db.Error:
        return Health(now, False, broker)


def database_answers() -> bool:
    try:
        last_sweep()
    except db.Error:
        return False
    return True


def broker_answers() -> bool:
    if not settings.REDIS_URL:
        return True  # It is this process's memory.
    try:
        with app.connection_for_write() as connection:
            return bool(connection.ensure_connection(max_retries=0).default_channel.client.ping())
    except Exception:
        return False


def _gauge(name: str, meaning: str, value: float) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"bearinglife_{name}", meaning, value=float(value))
