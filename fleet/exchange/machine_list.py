"""The list that plants keep, one row for each machine. It is split into equipment, installations and readings."""

from collections.abc import Sequence
from dataclasses import replace

from fleet.exchange.asking import settle_bearings, settle_sites
from fleet.exchange.run import Run
from fleet.exchange.sheet import Row, Sheet
from fleet.exchange.spec import Column, TableSpec, columns_of
from fleet.exchange.tables import FLEET_TABLES
from fleet.models import Bearing, Equipment, Installation, Reading
from fleet.models.shafts import DRIVE_END, NON_DRIVE_END
from lifecalc.tables import is_missing

EQUIPMENT, INSTALLATIONS, READINGS = (
    next(spec for spec in FLEET_TABLES if spec.model is model) for model in (Equipment, Installation, Reading)
)
POSITIONS = {"drive_end_bearing": DRIVE_END, "non_drive_end_bearing": NON_DRIVE_END}
MOST_NAMED = 20
FITTED = "last changed, date last changed, last change, changed, date changed, last replaced, date last replaced, "
FITTED += "replaced, bearings changed, bearings last changed, last bearing change, fitted, date fitted, installed"


def _columns() -> tuple[Column, ...]:
    fitted, read = columns_of(Installation), columns_of(Reading)
    ends = "{0}, {0} bearing, {0} brg, bearing {0}, brg {0}, {1}, {1} brg, bearing {1}"
    written = "Its designation as you write it, such as 6309-2Z/C3."
    meter = "meter, hour meter, meter reading, meter value, hours meter, counter, running hours, run hours"
    own = (
        fitted("drive_end_bearing", ends.format("DE", "drive end"), field="position", special_help=written),
        fitted("non_drive_end_bearing", ends.format("NDE", "non drive end"), field="position", special_help=written),
        fitted("bearings_fitted", FITTED, field="installed", special_help="When both bearings were last changed."),
        read("meter_hours", meter, field="hours", unit="h", special_help="What the hour meter showed."),
        read("meter_date", "read on, date read, reading date, meter read", field="time", special_help="When it did."),
    )
    tag, name, site, *rest = EQUIPMENT.columns
    return (tag, name, replace(site, special_help="If there is none, you are asked."), *own, *rest)


def _write(spec: TableSpec, sheets: Sequence[Sheet], run: Run) -> None:
    for sheet in sheets:
        settle_sites(sheet, run)
        settle_bearings([name for row in sheet.rows() for name in _bearings(row).values()], sheet, run)
    if run.report.questions:
        run.links.unreadable(Equipment)
        return
    machines = [
        replace(sheet, values={name: cells for name, cells in sheet.values.items() if name in EQUIPMENT.names})
        for sheet in sheets
    ]
    EQUIPMENT.write(EQUIPMENT, machines, run)
    INSTALLATIONS.write(INSTALLATIONS, [part for sheet in sheets for part in _installations(sheet, run)], run)
    if readings := [part for sheet in sheets if (part := _readings(sheet, run)).numbers]:
        READINGS.write(READINGS, readings, run)


def _bearings(row: Row) -> dict[str, str]:
    return {end: name for end in POSITIONS if (name := row.values.get(end)) and not is_missing(name)}


def _installations(sheet: Sheet, run: Run) -> list[Sheet]:
    """A bearing with no date or no ratings is left out and named, since either would have to be invented."""
    rows = [row for row in sheet.rows() if not row.bad]
    undated = [row.values["tag"] for row in rows if _bearings(row) and not row.values.get("bearings_fitted")]
    _note(sheet, run, undated, "No date of fitting, so the bearings of these are left out", "Add the dates")
    parts, unrated = [], []
    for end, position in POSITIONS.items():
        dated = [row for row in rows if end in _bearings(row) and row.values.get("bearings_fitted")]
        rated = {row.number: row for row in dated if run.links.knows(Bearing, row.values[end])}
        unrated += [f"{row.values['tag']} {row.values[end]}" for row in dated if row.number not in rated]
        part = _part(sheet, list(rated.values()), equipment="tag", bearing=end, installed="bearings_fitted")
        part.values["position"] = [position] * len(rated)
        parts.append(part)
    _note(sheet, run, unrated, "No ratings, so these bearings are left out", "Add them to the catalogue")
    return parts


def _readings(sheet: Sheet, run: Run) -> Sheet:
    rows = [row for row in sheet.rows() if not row.bad and row.values.get("meter_hours") is not None]
    undated = [row.values["tag"] for row in rows if not row.values.get("meter_date")]
    _note(sheet, run, undated, "No date of reading, so the meter values of these are left out", "Add the dates")
    dated = [row for row in rows if row.values.get("meter_date")]
    return _part(sheet, dated, equipment="tag", time="meter_date", hours="meter_hours")


def _part(sheet: Sheet, rows: list[Row], **sources: str) -> Sheet:
    """These rows as another table's sheet. Its faults still name the list's own rows and titles."""
    values = {name: [row.values[source] for row in rows] for name, source in sources.items()}
    titles = {name: sheet.titles.get(source, source) for name, source in sources.items()}
    return Sheet(sheet.label, [row.number for row in rows], values, titles)


def _note(sheet: Sheet, run: Run, names: list[str], what: str, remedy: str) -> None:
    if names:
        named = ", ".join(dict.fromkeys(names[:MOST_NAMED]))
        more = f" and {len(names) - MOST_NAMED:,} more" if len(names) > MOST_NAMED else ""
        run.report.note(sheet.label, f"{what}: {named}{more}. {remedy} and import the list again, now or later.")


MACHINE_LIST = TableSpec(
    "machine_list",
    Equipment,
    ("tag",),
    _columns(),
    _write,
    "One row for each machine, with its two bearings, its motor and its meter.",
)
