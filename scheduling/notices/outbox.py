"""Sends what is waiting: lease, send outside any transaction, mark. Each message arrives at least once."""

import logging
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from datetime import datetime
from threading import Lock
from uuid import uuid4

from django.conf import settings

from scheduling.models import Outcome, Topic
from scheduling.notices import courier, leasing
from scheduling.notices.composing import compose, trial
from scheduling.notices.leasing import Clock, Parcel
from scheduling.notices.notice import Failure
from scheduling.notices.queueing import drop_needless
from scheduling.notices.recipients import Recipient, recipients

logger = logging.getLogger(__name__)

# Messages under way at once. Mail has a lane of its own, so that no dead webhook holds it up.
WIDTH = {"mail": 3, "channels": 12}
NOT_SET_UP = "Mail is not set up. Set EMAIL_URL and restart the service."

_sending = Lock()


@dataclass(frozen=True)
class Attempt:
    name: str
    failure: Failure | None


def send_waiting(clock: Clock, *, at_once: bool = False) -> list[Attempt]:
    """`at_once` waits neither for a retry's time nor for more alerts. Each lease reads the clock afresh."""
    ready = leasing.ready(clock(), at_once=at_once)
    return _Round(ready, clock, at_once).run() if ready else []


def send_unless_busy(clock: Clock) -> None:
    """For the worker: servers that hang may take one thread of a process, and never those that assess."""
    if _sending.acquire(blocking=False):
        try:
            send_waiting(clock)
        finally:
            _sending.release()


def send_test(recipient: Recipient, now: datetime) -> Failure | None:
    """Send while the user waits, and log the outcome. A test is not retried."""
    if not recipient.channel and not settings.MAIL_CONFIGURED:
        return Failure(NOT_SET_UP)
    failure = courier.attempt(recipient, trial(), f"bearinglife.{uuid4()}")
    outcome, detail = (Outcome.FAILED, failure.reason) if failure else (Outcome.SENT, "")
    recipient.delivery(
        Topic.TEST, now, outcome=outcome, detail=detail, attempts=1, attempted_at=now, finished_at=now
    ).save()
    return failure


def _lane(recipient: Recipient) -> str:
    return "channels" if recipient.channel else "mail"


class _Round:
    """One pass over the queue. Only sends run in other threads, and a row is leased only when its send can start."""

    def __init__(self, ready: list[tuple[str, str]], clock: Clock, at_once: bool) -> None:
        self.clock, self.at_once = clock, at_once
        self.lanes: dict[str, deque[tuple[Recipient, str]]] = {lane: deque() for lane in WIDTH}
        self.under_way: dict[Future[Failure | None], tuple[Recipient, Parcel]] = {}
        self.attempts: list[Attempt] = []
        self.outage: Failure | None = None
        everyone = recipients()
        for key, topic in ready:
            if (recipient := everyone.get(key)) and (recipient.channel or settings.MAIL_CONFIGURED):
                self.lanes[_lane(recipient)].append((recipient, topic))

    def run(self) -> list[Attempt]:
        with ThreadPoolExecutor(sum(WIDTH.values())) as pool:
            while self.under_way or any(self.lanes.values()):
                for lane, queue in self.lanes.items():
                    while queue and sum(_lane(each) == lane for each, _ in self.under_way.values()) < WIDTH[lane]:
                        self._start(*queue.popleft(), pool)
                for future in wait(self.under_way, return_when=FIRST_COMPLETED).done:
                    self._finish(*self.under_way.pop(future), future.result())
        return self.attempts

    def _start(self, recipient: Recipient, topic: str, pool: ThreadPoolExecutor) -> None:
        if not (parcel := leasing.lease(recipient.key, topic, self.clock, at_once=self.at_once)):
            return
        now = self.clock()
        try:
            drop_needless(parcel.rows, now)
            if not (notice := compose(topic, parcel.rows, recipient, now)):
                parcel.rows.drop("Nothing was left to report.", now)
            elif self.outage and not recipient.channel:
                self._finish(recipient, parcel, self.outage)
            else:
                self.under_way[pool.submit(courier.attempt, recipient, notice, parcel.identity())] = recipient, parcel
        except Exception as error:  # One message that cannot be written must not stop the others.
            logger.exception("The message to %s could not be written.", recipient.name)
            self._finish(
                recipient, parcel, Failure(f"Writing it broke with {type(error).__name__}. See the service's log.")
            )

    def _finish(self, recipient: Recipient, parcel: Parcel, failure: Failure | None) -> None:
        leasing.mark(parcel, failure, self.clock())
        self.attempts.append(Attempt(recipient.name, failure))
        if failure and failure.of_server:
            self.outage = failure
