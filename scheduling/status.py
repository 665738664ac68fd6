"""Status rows, as `status` prints them and the API serves them."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from fleet.batches import batches
from fleet.models import Equipment, Installation
from scheduling import engine, staleness
from scheduling.engine import Figures
from scheduling.models import IN_SERVICE, Assessment

FIGURES = (
    "running_hours", "estimated_hours", "basic_life_hours", "adjusted_life_hours", "life_used_percent",
    "hours_per_day", "hours_per_day_low", "hours_per_day_high",
    "remaining_hours", "replace_by", "replace_earliest", "replace_latest", "status",
    "field_factor", "iso_replace_by", "risk_90_days_percent", "risk_to_shutdown_percent", "stale_meter",
)  # fmt: skip
COLUMNS = ("equipment", "position", "bearing", "installed", *FIGURES, "site", "warnings")


def status_row(installation: Installation, figures: Figures | Assessment) -> dict[str, Any]:
    """Select the installation's `equipment__site` and `bearing` with it."""
    machine = installation.equipment
    warnings = figures.warnings
    if isinstance(figures, Figures):
        warnings = [{"code": each.code, "message": each.message} for each in figures.warnings]
    return {
        "equipment": machine.tag,
        "position": installation.position,
        "bearing": installation.bearing.designation,
        "installed": installation.installed.astimezone(machine.zone),
        **{name: _without_dust(getattr(figures, name)) for name in FIGURES},
        "site": machine.site.name,
        "warnings": warnings,
    }


def status_rows(at: datetime, *, hindsight: bool) -> Iterator[dict[str, Any]]:
    """One row for each bearing in service, by tag and position, worked out afresh."""
    for ids in batches(list(Equipment.objects.values_list("pk", flat=True)), staleness.BATCH):
        figures = {each.installation_id: each for each in engine.assess(ids, at, hindsight=hindsight)}
        installations = Installation.objects.filter(equipment_id__in=ids).select_related("equipment__site", "bearing")
        for installation in installations.order_by("equipment__key", "position_key"):
            if (found := figures.get(installation.pk)) and found.status in IN_SERVICE:
                yield status_row(installation, found)


def csv_cells(row: dict[str, Any]) -> list[Any]:
    return list({**row, "warnings": warning_codes(row)}.values())


def warning_codes(row: dict[str, Any]) -> str:
    return " ".join(each["code"] for each in row["warnings"])


def _without_dust(value: Any) -> Any:
    return float(f"{value:.12g}") if isinstance(value, float) else value
