"""The fleet's tables, each after those that it names."""

from typing import Any

from fleet import models
from fleet.exchange import spellings
from fleet.exchange.equipment import EquipmentWriter
from fleet.exchange.periods import DutyWriter, RuntimeWriter, export_duty_cycles
from fleet.exchange.readings import export_readings, write_readings
from fleet.exchange.records import Writer
from fleet.exchange.spec import Column, Form, TableSpec, columns_of

MACHINE = "tag, equipment tag, equipment id, equipment no, equipment number, machine, machine id, machine tag, tag no, "
MACHINE += "tag number, asset, asset id, asset tag, asset no, asset number, Maschine, Anlage"
POSITION = "pos, bearing position, bearing location, Lagerstelle"
DESIGNATION = "bearing, designation, bearing designation, bearing no, bearing number, part no, part number, Kurzzeichen"
SITE = "plant, site name, Werk, Standort"
CYCLE = "duty, cycle, duty cycle name"
AT_MACHINE = "equipment__site__time_zone"


def _limits(model: Any) -> tuple[Column, ...]:
    column = columns_of(model)
    return (
        column("reliability_percent", unit="%"),
        column("warn_percent", "warn at, warning", unit="%"),
        column("replace_percent", "replace at", unit="%"),
        column("lead_days", "lead time", unit="days"),
        column("stale_days", "stale after", unit="days"),
    )


def _loads(model: Any) -> tuple[Column, ...]:
    column = columns_of(model)
    return (
        column("radial_kN", "Fr, radial load, radial force", unit="kN"),
        column("axial_kN", "Fa, axial load, axial force, thrust, thrust load", unit="kN"),
    )


def _temperature(model: Any) -> Column:
    return columns_of(model)("temperature_C", "temp, operating temperature, bearing temperature, Temperatur", unit="°C")


def _sites() -> TableSpec:
    column = columns_of(models.Site)
    columns = (
        column("name*", f"site, {SITE}"),
        column("time_zone", "zone, tz", tidy=spellings.zone_name),
        column("working_days", "work days", tidy=spellings.weekdays),
        *_limits(models.Site),
    )
    about = "Plants, each with its time zone and its limits."
    return TableSpec("sites", models.Site, ("name",), columns, Writer.write, about, ("plants",))


def _shutdowns() -> TableSpec:
    column = columns_of(models.Shutdown)
    columns = (
        column("site*", SITE),
        column("start*", "from, first day, start date"),
        column("end*", "to, until, last day, end date"),
        column("name", "description"),
    )
    about = "Days on which a site stands still."
    return TableSpec("shutdowns", models.Shutdown, ("site", "start"), columns, Writer.write, about)


def _bearings() -> TableSpec:
    column = columns_of(models.Bearing)
    columns = (
        column("designation*", f"{DESIGNATION}, model"),
        column("manufacturer", "maker, make, brand, mfr, Hersteller"),
        column("kind*", "type, bearing type, Bauart", spellings=spellings.KINDS),
        column(
            "C_kN*", "Cr, dynamic rating, dynamic load rating, basic dynamic load rating, dynamic capacity", unit="kN"
        ),
        column("C0_kN", "C0r, Co, Cor, static rating, static load rating, basic static load rating", unit="kN"),
        column("Cu_kN", "Pu, Cur, fatigue limit, fatigue load limit", unit="kN"),
        column("bore_mm", "inner diameter, inside diameter, bore diameter, bore d", symbols=("d",), unit="mm"),
        column("outer_mm", "OD, outer diameter, outside diameter, outside diameter D", symbols=("D",), unit="mm"),
        column("width_mm", "B, width B", unit="mm"),
        column("f0", "fo"),
        *(column(name) for name in ("e", "Y", "Y0", "Y1", "Y2")),
        column("contact_angle_deg", "alpha, α", unit="°"),
        column("source"),
        column("checked"),
    )
    about = "The catalogue: each size of bearing, with its ratings."
    aliases = ("catalogue", "catalog", "bearing catalogue", "bearing catalog")
    return TableSpec("bearings", models.Bearing, ("designation",), columns, Writer.write, about, aliases)


def _lubricants() -> TableSpec:
    column = columns_of(models.Lubricant)
    columns = (
        column("name*", "lubricant, product"),
        column("kind", "type", spellings=spellings.LUBRICANT_KINDS),
        column("viscosity_40*", "v40, ν40, kv40, VG, ISO VG, viscosity at 40, viscosity at 40 C", unit="mm²/s"),
        column("viscosity_100", "v100, ν100, kv100, viscosity at 100, viscosity at 100 C", unit="mm²/s"),
        column("ep", "EP additives"),
    )
    return TableSpec("lubricants", models.Lubricant, ("name",), columns, Writer.write, "Oils and greases.")


def _duty_cycles() -> TableSpec:
    column = columns_of(models.DutyStep)
    columns = (
        column("duty_cycle*", CYCLE, special_help="Its name. Changing its steps corrects the past of its machines."),
        column("step*", "step name, mode, operating point"),
        column("share_percent*", "time share, share of time, percent, Anteil", unit="%"),
        column("rpm*", "speed, shaft speed, n, r/min, Drehzahl", unit="r/min"),
        column("position", POSITION),
        *_loads(models.DutyStep),
        column("equivalent_kN", "P, equivalent load, equivalent load P", unit="kN"),
        _temperature(models.DutyStep),
        column("assumed"),
    )
    about = "Speeds and loads: one row for each step and position."
    key = ("duty_cycle", "step", "position")
    return TableSpec(
        "duty_cycles",
        models.DutyStep,
        key,
        columns,
        DutyWriter.write,
        about,
        ("duty steps",),
        name_alone=True,
        export=export_duty_cycles,
    )


def _equipment() -> TableSpec:
    column = columns_of(models.Equipment)
    retired = "A date, or yes (as of its last hours on record), or no. From then on it neither ages nor alerts."
    columns = (
        column("tag*", f"equipment, {MACHINE}"),
        column("name", "description, equipment name, machine name, asset name, Bezeichnung"),
        column("site", SITE, special_help="Blank for a new machine: a default site, in UTC."),
        column("parent", "part of, parent tag"),
        column("criticality", spellings=spellings.CRITICALITIES),
        column("machine_class", "class"),
        column("hours_per_day", "h/day, hrs/day, hours/day, hours a day, hrs per day, daily hours", unit="h/day"),
        column("duty_cycle", CYCLE, special_help="In force until the first duty change."),
        column("meter_rollover", "rollover", unit="h"),
        column("hours_from"),
        column("retired", "retired on, decommissioned", special_form=Form.TIME_OR_FLAG, special_help=retired),
        *_limits(models.Equipment),
        column("power_kW", "kW, motor kW, motor hp, motor power, rated power, motor rating, Leistung", unit="kW"),
        column("rpm", "speed, shaft speed, r/min, Drehzahl", unit="r/min"),
        column("drive", "drive type, transmission", spellings=spellings.DRIVES),
        column("pulley_mm", "pulley diameter, pitch diameter", unit="mm"),
        column("overhang_mm", unit="mm"),
        column("span_mm", "bearing span", unit="mm"),
        column("rotor_kg", "rotor weight, rotor mass", unit="kg"),
        column("rotor_at_mm", unit="mm"),
        column("thrust_kN", unit="kN"),
    )
    about, aliases = "Machines, and groups of them.", ("machines", "assets")
    write = EquipmentWriter.write
    return TableSpec("equipment", models.Equipment, ("tag",), columns, write, about, aliases, "site__time_zone")


def _duty_changes() -> TableSpec:
    column = columns_of(models.DutyChange)
    columns = (
        column("equipment*", MACHINE),
        column("duty_cycle*", CYCLE),
        column("from*", "date, since, start, valid from, from date, start date", field="start"),
    )
    about, key = "From which date a machine runs on another duty cycle.", ("equipment", "from")
    return TableSpec("duty_changes", models.DutyChange, key, columns, Writer.write, about, zone_path=AT_MACHINE)


def _installations() -> TableSpec:
    column = columns_of(models.Installation)
    columns = (
        column("equipment*", MACHINE),
        column("position*", f"{POSITION}, location"),
        column("bearing*", DESIGNATION),
        column(
            "installed*", "fitted, fitted on, installed on, date installed, install date, installation date, Einbau"
        ),
        column("removed", "removed on, date removed, removal date, Ausbau"),
        column("reason", "removal reason", spellings=spellings.REASONS),
        column("failure_mode", spellings=spellings.FAILURE_MODES),
        column("prior_percent", "life used before", unit="%"),
        column("lubricant", "lube, grease, oil, Schmierstoff"),
        column("cleanliness", spellings=spellings.CLEANLINESS),
        column("eC", "contamination factor, ηc"),
        column("clearance", spellings=spellings.CLEARANCES),
        column("arrangement", spellings=spellings.ARRANGEMENTS),
        column("load_factor", "fw, shock factor"),
        column("life_factor", "a23, a2a3"),
        column("max_age_months", unit="months"),
        *_limits(models.Installation),
    )
    about, key = "Which bearing sits, or sat, in which position.", ("equipment", "position", "installed")
    return TableSpec("installations", models.Installation, key, columns, Writer.write, about, zone_path=AT_MACHINE)


def _readings() -> TableSpec:
    column = columns_of(models.Reading)
    times = "date, timestamp, date time, date and time, reading date, read on, TimeString, Datum, Zeit, Uhrzeit"
    hours = "reading, meter, meter reading, hour meter, meter hours, hrs, run hours, running hours, operating hours, "
    columns = (
        column("equipment*", f"{MACHINE}, VarName"),
        column("time*", times, special_help="When it was read: a date, with the time of day if it is known."),
        column("hours*", hours + "counter, value, VarValue, Betriebsstunden, Stunden", unit="h"),
        column("event", "meter event", spellings=spellings.EVENTS),
        column("old_hours", "old meter, old reading", unit="h"),
    )
    return TableSpec(
        "readings",
        models.Reading,
        ("equipment", "time"),
        columns,
        write_readings,
        "What each hour meter showed, and when.",
        aliases=("meter readings", "hour meters"),
        zone_path=AT_MACHINE,
        wide="hours",
        export=export_readings,
    )


def _runtime() -> TableSpec:
    column = columns_of(models.Runtime)
    day = "The day on which the hours were run. Or give start and end."
    columns = (
        column("equipment*", MACHINE),
        column("date", "day, Datum", field="start", special_help=day, exported=False),
        column("start", "from, start time"),
        column("end", "to, until, end time"),
        column("hours*", "hours run, run hours, running hours, runtime, hrs, duration, Laufzeit", unit="h"),
    )
    about, key = "Hours run in a day or a shift, for machines without a meter.", ("equipment", "start")
    write = RuntimeWriter.write
    return TableSpec("runtime", models.Runtime, key, columns, write, about, zone_path=AT_MACHINE, wide="hours")


def _load_models() -> TableSpec:
    column = columns_of(models.LoadModel)
    radial, axial = _loads(models.LoadModel)
    per_unit = "{0} per unit, {0} N per unit, {0} lbf per unit"
    columns = (
        column("equipment*", MACHINE),
        column("position*", POSITION),
        column("speed_ratio", "ratio, gear ratio"),
        radial,
        column("radial_kN_per_unit", per_unit.format("radial"), unit="kN"),
        axial,
        column("axial_kN_per_unit", per_unit.format("axial"), unit="kN"),
        _temperature(models.LoadModel),
    )
    about = "How a logged speed and signal become a position's speed and loads."
    return TableSpec("load_models", models.LoadModel, ("equipment", "position"), columns, Writer.write, about)


FLEET_TABLES = (
    _sites(),
    _shutdowns(),
    _bearings(),
    _lubricants(),
    _duty_cycles(),
    _equipment(),
    _duty_changes(),
    _installations(),
    _readings(),
    _runtime(),
    _load_models(),
)
