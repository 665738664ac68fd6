"""One attempt to hand a message over. It touches no database, raises nothing, and ends in time."""

import logging
from queue import Empty, SimpleQueue
from threading import Thread

from scheduling.models.deliveries import LEASE
from scheduling.notices import chat, mail
from scheduling.notices.notice import Failure, Notice
from scheduling.notices.recipients import Recipient

logger = logging.getLogger(__name__)

# A socket's time-out counts each answer afresh, so a server that trickles could outlast the lease without this.
DEADLINE_SECONDS = LEASE.total_seconds() * 2 / 3


def attempt(recipient: Recipient, notice: Notice, identity: str) -> Failure | None:
    answer: SimpleQueue[Failure | None] = SimpleQueue()
    Thread(target=lambda: answer.put(_send(recipient, notice, identity)), daemon=True).start()
    try:
        return answer.get(timeout=DEADLINE_SECONDS)
    except Empty:
        return Failure(f"It was not taken within {DEADLINE_SECONDS:g} seconds.")


def _send(recipient: Recipient, notice: Notice, identity: str) -> Failure | None:
    try:
        if recipient.channel:
            return chat.send(recipient.channel.url, notice)
        return mail.send(recipient.name, notice, identity)
    except Exception as error:
        # A channel's error might quote its URL.
        logger.error("Sending to %s broke: %s", recipient.name, type(error).__name__, exc_info=not recipient.channel)
        return Failure(f"Sending broke with {type(error).__name__}. See the service's log.")
