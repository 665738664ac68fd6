from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from scheduling.models import Delivery
from scheduling.notices.outbox import send_waiting
from scheduling.notices.queueing import queue_due


class Command(BaseCommand):
    help = "Send the deliveries that are waiting, including those held back for a retry."

    def handle(self, *args: Any, **options: Any) -> None:
        queue_due(timezone.now())
        attempts = send_waiting(timezone.now, at_once=True)
        failed = [(each.name, each.failure) for each in attempts if each.failure]
        waiting = Delivery.objects.waiting()
        self.stdout.write(
            f"Messages sent: {len(attempts) - len(failed):,}. Failed: {len(failed):,}. "
            f"Deliveries still waiting: {waiting.count():,}."
        )
        if not settings.MAIL_CONFIGURED and waiting.filter(channel=None).exists():
            self.stderr.write("Mail is not set up, so it waits. Set EMAIL_URL, such as smtp://127.0.0.1:2525.")
        if waiting.leased(timezone.now()).exists():
            self.stderr.write("Another process is sending some of them. If it has died, they are free within a minute.")
        for name, failure in failed:
            self.stderr.write(f"To {name}: {failure.reason} ({'given up' if failure.permanent else 'will be retried'})")
        if failed:
            raise CommandError("Not every message could be sent.")
