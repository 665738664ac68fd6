"""The `bearinglife` command."""

import os
import sys


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bearinglife.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(["bearinglife", *sys.argv[1:]])
