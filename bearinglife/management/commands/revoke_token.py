from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from bearinglife.api import tokens


class Command(BaseCommand):
    help = "Revoke an account's API tokens."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME", help="the account")
        parser.add_argument("--start", help=f"only the token with these first {tokens.SHOWN} characters")

    def handle(self, *_: Any, name: str, start: str | None, **options: Any) -> None:
        now = timezone.now()
        chosen = tokens.in_force(now).filter(account__username=name)
        if not (count := tokens.revoke(chosen if start is None else chosen.filter(start=start[: tokens.SHOWN]), now)):
            raise CommandError(f"{name} has no such token in force.")
        self.stdout.write(f"Tokens revoked: {count}.")
