from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import transaction
from django.utils import timezone

from bearinglife.demo import mill, story
from bearinglife.demo.facts import MillBuilder
from fleet.models import Bearing, Site
from scheduling.refresh import refresh_all


class Command(BaseCommand):
    help = "Fill an empty database with a made-up plant whose history ends today."

    def handle(self, *args: Any, **options: Any) -> None:
        if Site.objects.exists() or Bearing.objects.exists():
            raise CommandError("This database holds a plant already. `serve --demo` uses a database of its own.")
        now = timezone.now()
        with transaction.atomic():
            machines = MillBuilder(now).build()
            story.log_the_fan(machines[mill.LOGGED], now)
            story.trim_the_impeller(machines[mill.TRIMMED], now)
            refresh_all(now)
            story.adopt_field_life(now)
            refresh_all(now)
            story.plan_the_most_urgent(now)
        self.stderr.write(f"Loaded a made-up plant of {len(machines)} machines and areas.", style_func=str)
