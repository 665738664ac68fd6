import json
import sys
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from lifecalc.forecast.life_table import read_lives
from lifecalc.forecast.weibull import NoFit, fit_weibull
from lifecalc.tables import TableError


class Command(BaseCommand):
    help = "Fit a Weibull distribution to a table of lives, and print shape, scale and B10 with their bounds as JSON."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file",
            help="CSV or XLSX, or - for standard input. Columns: life (or hours, or a single column); optional event "
            "(failed or censored), count, and entry (the age at which the record began).",
        )
        parser.add_argument("--confidence", type=float, default=95, help="Of the two-sided bounds, in percent (95).")
        parser.add_argument("--decimal", choices=["point", "comma"], help="Where the file leaves it open.")

    def handle(self, *args: Any, file: str, confidence: float, decimal: str | None, **options: Any) -> None:
        if not 50 <= confidence <= 99.99:
            raise CommandError("--confidence is a percentage from 50 to 99.99.")
        try:
            lives, notes = read_lives(sys.stdin.buffer.read() if file == "-" else file, decimal)
            fit = fit_weibull(lives, confidence / 100)
        except (TableError, NoFit) as error:
            raise CommandError(f"{file}: {error}") from None
        for note in notes:
            self.stderr.write(note)
        answer: dict[str, float] = {}
        for name, estimate in (("shape", fit.shape), ("scale", fit.scale), ("b10", fit.b10)):
            answer |= {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high}
        answer["log_likelihood"] = fit.log_likelihood
        rounded = {name: float(f"{value:.7g}") for name, value in answer.items()}
        counts = {"confidence_percent": confidence, "failures": lives.failures, "censored": lives.censored}
        self.stdout.write(json.dumps(rounded | counts, indent=2))
