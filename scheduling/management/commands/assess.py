from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand
from django.utils import timezone

from scheduling.models import Alert
from scheduling.refresh import refresh_all


class Command(BaseCommand):
    help = "Refresh the assessments that are stale, and raise their alerts."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--all", action="store_true", help="Assess every machine, stale or not.")

    def handle(self, *args: Any, **options: Any) -> None:
        now = timezone.now()
        machines = refresh_all(now, everything=options["all"])
        raised = Alert.objects.filter(raised_at=now).count()
        self.stdout.write(f"Machines assessed: {machines:,}. Alerts raised: {raised:,}.")
