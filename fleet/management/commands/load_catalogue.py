from typing import Any

from django.core.management.base import BaseCommand

from fleet.exchange.starter import load_starter_catalogue


class Command(BaseCommand):
    help = "Add a starter catalogue of common bearing sizes. Bearings that are there already are left as they are."

    def handle(self, *args: Any, **flags: Any) -> None:
        added = load_starter_catalogue(author=None)
        advice = " Check each against its maker's data before you rely on it." if added else ""
        self.stdout.write(f"{added} bearings were added.{advice}")
