import json
import sys
from argparse import SUPPRESS, BooleanOptionalAction
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone
from rest_framework import serializers

from lifecalc.web.asking import answer_request
from lifecalc.web.fields import error_lines
from lifecalc.web.reports import calculation_pdf
from lifecalc.web.request import CalculationSerializer
from lifecalc.web.response import answer_json

FLAGS = {name: field for name, field in CalculationSerializer().fields.items() if name != "steps"}
ALIASES = {"equivalent": ["--P", "--load"], "reliability_percent": ["--reliability"]}


class Command(BaseCommand):
    help = "Rate one bearing, from a JSON request or from flags. Example: calc --kind ball --C 45 --P 7.5 --rpm 1500"
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", nargs="?", help="A JSON request, or - for standard input. Flags go before its values."
        )
        parser.add_argument("--pdf", metavar="FILE", type=Path, help="Also write the working to this PDF file.")
        for name, field in FLAGS.items():
            options: dict[str, Any] = {"metavar": "X"}
            if isinstance(field, serializers.BooleanField):
                options = {"action": BooleanOptionalAction}
            elif isinstance(field, serializers.ListField):
                options["nargs"] = "+"
            details = ", ".join(field.choices) if isinstance(field, serializers.ChoiceField) else field.help_text or ""
            text = f"{field.label}. {details}".replace("%", "%%")
            flags = [f"--{name.replace('_', '-')}", *ALIASES.get(name, [])]
            parser.add_argument(*flags, dest=name, default=SUPPRESS, help=text, **options)

    def handle(self, *args: Any, **options: Any) -> None:
        flags = {name: options[name] for name in FLAGS if name in options}
        if not options["file"] and not flags:
            raise CommandError("Give a JSON file, or flags such as: --kind ball --C 45 --P 7.5 --rpm 1500")
        try:
            answer = answer_request((_read(options["file"]) if options["file"] else {}) | flags)
        except serializers.ValidationError as error:
            raise CommandError("\n".join(error_lines(error.detail))) from error
        if options["pdf"]:
            try:
                options["pdf"].write_bytes(calculation_pdf(answer, timezone.now()))
            except OSError as error:
                raise CommandError(f"Cannot write {options['pdf']}: {error.strerror}.") from error
        self.stdout.write(json.dumps(answer_json(answer), indent=2, allow_nan=False))


def _read(name: str) -> dict[str, Any]:
    try:
        request = json.loads(sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes())
    except OSError as error:
        raise CommandError(f"Cannot read {name}: {error.strerror}.") from error
    except (ValueError, RecursionError) as error:
        raise CommandError(f"The request is not valid JSON: {error}.") from error
    if not isinstance(request, dict):
        raise CommandError('The request must be one JSON object, such as {"kind": "ball", "C": 45, ...}.')
    return request
