"""The `bearinglife` command: Django's, with the database checked first and outages told in plain words."""

import atexit
import os
import shutil
import sys
import tempfile
from importlib.metadata import version

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, execute_from_command_line, get_commands, load_command_class

from bearinglife import database
from bearinglife.outages import outage, with_cause

ACCOUNTS = ("createsuperuser", "changepassword")
# These take a database in any state.
UNCHECKED = ("serve", "backup", "restore")


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bearinglife.settings")
    arguments = sys.argv[1:]
    try:
        _run(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # The reader, such as `head`, has had enough.
        _drop_output()
        sys.exit(141)
    except Exception as error:
        plain = isinstance(error, CommandError | ImproperlyConfigured)
        words = str(error) if plain else outage(error)
        if not words or "--traceback" in arguments:
            raise
        _drop_output()
        sys.exit(with_cause(words, error))


def _run(arguments: list[str]) -> None:
    name = arguments[0] if arguments else "--help"
    if name in ("version", "--version"):
        print(version("bearinglife"))
        return
    if name == "serve" and "--demo" in arguments:
        _set_demo_apart()
    django.setup()
    if name in ("help", "--help", "-h") and len(arguments) < 2:
        print(_overview())
        return
    if not {"--help", "-h"} & set(arguments):
        _check_database(name)
    execute_from_command_line(["bearinglife", *arguments])


def _check_database(name: str) -> None:
    checked = name in ACCOUNTS or (get_commands().get(name) in database.OWN_APPS and name not in UNCHECKED)
    if checked or name in ("serve", "migrate", "restore"):
        database.keep_private()
    if checked:
        database.prepare()


def _set_demo_apart() -> None:
    """Before the settings are read, so that the demo cannot touch a real database, broker or mail server."""
    home = tempfile.mkdtemp(prefix="bearinglife-demo-")
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    os.environ.update(BEARINGLIFE_HOME=home, BEARINGLIFE_DEMO="1", DATABASE_URL="", REDIS_URL="", EMAIL_URL="")


def _overview() -> str:
    """Our own commands, which Django's help would bury among its own."""
    commands = get_commands()
    names = sorted(name for name, app in commands.items() if app in (*database.OWN_APPS, "lifecalc.web"))
    helps = {name: load_command_class(commands[name], name).help.partition(". ")[0].rstrip(".") for name in names}
    helps |= {
        "migrate": "Create or upgrade the database",
        "createsuperuser": "Make an admin account",
        "changepassword": "Set an account's password",
    }
    lines = [f"  {name:<17}{text}" for name, text in helps.items()]
    ending = "`bearinglife COMMAND --help` says more. To look around, run `bearinglife serve --demo`."
    return "\n".join(["usage: bearinglife COMMAND [options]", "", *lines, "", ending])


def _drop_output() -> None:
    """Output that cannot be written would fail once more, with a traceback, when Python exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
