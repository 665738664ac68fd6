import secrets
import signal
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import BaseCommand, CommandError, call_command
from django.db import connections
from django.urls import reverse
from django.utils import timezone

from bearinglife import database, serving
from bearinglife.environment import variable
from bearinglife.roles import Role, an_admin_can_sign_in, give_role
from scheduling.refresh import refresh_all

DEMO_USER = "demo"


class Command(BaseCommand):
    help = "Run the service. The database is created or upgraded first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.allow_abbrev = False  # The entry point looks for --demo before the settings are read.
        parser.add_argument("--demo", action="store_true", help="Show a made-up plant, in a throw-away database.")
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other computers in. Default: this only.")
        parser.add_argument("--port", type=int, default=8000, help="Default: 8000. With 0, any that is free.")

    def handle(self, *args: Any, host: str, port: int, demo: bool, **options: Any) -> None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # Cleans up, if it comes before the server runs.
        if not host.strip():
            raise CommandError("--host is empty. Name an address, or 0.0.0.0 for all of this computer's.")
        listener = serving.listen(host, port)
        url = serving.adopt_address(host, *listener.getsockname()[:2])
        database.prepare(upgrade=True)
        lines = self.demo() if demo else self.first_admin(url)
        if settings.REDIS_URL:
            self.stderr.write("REDIS_URL is set, so also run `celery -A bearinglife worker` and `beat`.", str)
        connections.close_all()
        serving.run(listener, on_ready=lambda: self.announce([f"bearinglife is running at {url}/", *lines]))

    def announce(self, lines: list[str]) -> None:
        self.stdout.write("\n".join([*lines, "Press Ctrl+C to stop."]))
        self.stdout.flush()

    def first_admin(self, url: str) -> list[str]:
        if an_admin_can_sign_in():
            return []
        settings.FIRST_ADMIN_TOKEN = token = secrets.token_urlsafe(24)
        return [
            "Make the first admin account with this link. It works once:",
            f"  {url}{reverse('first-admin')}?{token=!s}",
        ]

    def demo(self) -> list[str]:
        if not variable("BEARINGLIFE_DEMO"):
            raise CommandError("Start the demo as `bearinglife serve --demo`, which gives it a database of its own.")
        self.stderr.write("Building a made-up plant...", str)
        call_command("load_demo", stdout=self.stderr._out)
        refresh_all(timezone.now())
        password = secrets.token_hex(6)
        user, _ = User.objects.get_or_create(username=DEMO_USER)
        user.set_password(password)
        user.save()
        give_role(user, Role.ADMIN)
        return [
            f"  User name: {DEMO_USER}",
            f"  Password: {password}",
            f"The plant is made up. It is kept in {settings.HOME}, and thrown away when you stop.",
        ]
