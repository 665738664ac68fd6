import json
from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db.models import QuerySet
from django.utils import timezone

from fleet.models import Equipment, Site
from fleet.models.fields import key_of
from lifecalc.forecast.backtest import Score, Trial, score
from lifecalc.forecast.usage import HORIZON_DAYS, SHORT_DAYS
from scheduling.backtest import replay_machines


class Command(BaseCommand):
    help = "Replay the plant's running hours, and score the usage forecast beside four plain averages."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--site", help="Only this site's machines.")
        parser.add_argument("--every", type=int, default=30, metavar="DAYS", help="Between forecasts (30).")
        parser.add_argument(
            "--min-history", type=int, default=365, metavar="DAYS", help="Of facts before the first forecast (365)."
        )
        parser.add_argument("--format", choices=["table", "json"], default="table")

    def handle(self, *args: Any, site: str | None, every: int, min_history: int, **options: Any) -> None:
        if not 1 <= every <= 36_500 or not SHORT_DAYS <= min_history <= 36_500:
            raise CommandError(f"--every takes 1 to 36,500 days, and --min-history {SHORT_DAYS} to 36,500.")
        trials: list[Trial] = []
        machines = 0
        replayed = replay_machines(_equipment(site), timezone.now(), every_days=every, min_history_days=min_history)
        for tag, outcome in replayed:
            if isinstance(outcome, str):
                self.stderr.write(f"{tag} is left out: {outcome}")
            elif outcome:
                trials += outcome
                machines += 1
        result = score(trials)
        if result is None:
            raise CommandError(
                f"Nothing to replay: no machine has {min_history} days of hours before a reading and "
                f"{HORIZON_DAYS} after it. Import older readings, or lower --min-history."
            )
        if options["format"] == "json":
            answer = {"machines": machines, **asdict(result), "ratio_to_best": result.ratio_to_best}
            self.stdout.write(json.dumps(answer, indent=2))
        else:
            self.stdout.write(_table(result, machines))


def _equipment(site: str | None) -> QuerySet[Equipment]:
    if site is None:
        return Equipment.objects.all()
    if not Site.objects.filter(key=key_of(site)).exists():
        raise CommandError(f"--site: there is no site named “{site}”.")
    return Equipment.objects.filter(site__key=key_of(site))


def _table(result: Score, machines: int) -> str:
    errors = {"bearinglife": result.error} | {f"Average, {name}": e for name, e in result.average_errors.items()}
    ratio = result.ratio_to_best
    lines = [
        f"Machines: {machines:,}. Forecasts of the next {HORIZON_DAYS} days' mean rate: {result.forecasts:,}.",
        "",
        f"{'Method':<24}Mean absolute error, h a day",
        *(f"{name:<24}{error:.3f}" for name, error in errors.items()),
        "",
        "The best average made no error." if ratio is None else f"Our error is {ratio:.2f} of the best average's.",
        f"Coverage: the 80 % band held {100 * result.coverage:.0f} % of the outcomes.",
    ]
    return "\n".join(lines)
