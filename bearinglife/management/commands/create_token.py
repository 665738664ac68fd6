from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.db import transaction
from django.utils import timezone

from bearinglife.api import tokens
from bearinglife.roles import Role, give_role


class Command(BaseCommand):
    help = "Print an API token for an account, creating the account if needed. An existing account keeps its role."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME", help="the account that its writes are recorded under")
        parser.add_argument("--role", required=True, choices=Role.values, help="the most that the token may do")
        parser.add_argument("--label", default="", help="what it is for, as the page API tokens shows it")
        parser.add_argument("--days", type=int, help="how long it lasts; without this, until it is revoked")

    def handle(self, *_: Any, name: str, role: str, label: str, days: int | None, **options: Any) -> None:
        try:
            with transaction.atomic():
                name = User._meta.get_field("username").clean(User.normalize_username(name), None)
                account = known = User.objects.filter(username=name).first()
                if account is None:
                    account = User.objects.create_user(name)
                    give_role(account, role)
                secret = tokens.issue(account, role, label=label, days=days, now=timezone.now())
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        if not known:
            self.stderr.write(f"Made the account {name}, with the role {role} and no password.", str)
        self.stdout.write(secret)
