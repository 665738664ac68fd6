import random
import tracemalloc
from datetime import datetime, timedelta

import openpyxl
import pytest

from fleet.logs import blocks, sorting
from fleet.models import LoadModel, LogBlock, LogChange, LogMapping
from tests.fleet.logs.support import hours, refused, run, samples
from tests.plant import fit, machine, saved, site, utc

pytestmark = pytest.mark.django_db
ONE = ("--time", "time", "--speed", "rpm", "--equipment", "P-101")
MANY = ("--time", "time", "--speed", "rpm", "--equipment-column", "tag")
PLAIN = ("time,rpm,kW", "2026-03-01 00:00,1480,40", "2026-03-01 00:10,,", "2026-03-01 00:20,0,0")


def test_one_machine_with_the_interval_found_from_its_rows(file):
    pump = machine()
    said = run(file(*PLAIN), *ONE, "--signal", "KW")
    assert samples(pump) == [(0, 10, 1480, 40), (20, 30, 0, 0)]
    assert "P-101: 3 new, 0 changed, 0 unchanged rows" in said and "interval 10 min" in said


def test_importing_twice_changes_nothing(file):
    machine()
    run(file(*PLAIN), *ONE)
    before = list(LogBlock.objects.values())
    assert "0 new, 0 changed, 3 unchanged" in run(file(*PLAIN), *ONE)
    assert list(LogBlock.objects.values()) == before
    assert list(LogChange.objects.values_list("note", "rows")) == [("log.csv", 3)]


def test_a_dry_run_saves_nothing(file):
    machine()
    assert "3 new" in run(file(*PLAIN), *ONE, "--dry-run", "--save-mapping", "Drives")
    assert not (LogBlock.objects.exists() or LogMapping.objects.exists() or LogChange.objects.exists())


@pytest.mark.parametrize("order", ["oldest first", "newest first", "shuffled"])
def test_interleaved_machines_in_any_order(file, order, monkeypatch):
    monkeypatch.setattr(sorting, "RUN_ROWS", 4)
    pump, fan = machine(), machine("F-2", site=site("Paris", time_zone="Europe/Paris"))
    lines = [f"{tag},2026-03-01 01:{step}0,{step + 1}" for step in range(6) for tag in (" p-101", "F-2")]
    lines = lines[::-1] if order == "newest first" else lines
    if order == "shuffled":
        random.Random(1).shuffle(lines)
    run(file("tag,time,rpm", *lines), *MANY)
    assert samples(pump) == [(60 + 10 * step, 70 + 10 * step, step + 1, None) for step in range(6)]
    assert samples(fan) == [(10 * step, 10 + 10 * step, step + 1, None) for step in range(6)]


def test_stray_rows_of_a_machine_hold_no_longer_than_the_files_others(file):
    machine(), (fan := machine("F-2"))
    steady = [f"P-101,2026-03-01 00:{step}0,100" for step in range(6)]
    said = run(file("tag,time,rpm", *steady, "F-2,2026-03-01 00:00,100", "F-2,2026-03-01 05:00,100"), *MANY)
    assert [each[:2] for each in samples(fan)] == [(0, 10), (300, 310)]
    assert "gaps but no stop: F-2." in said


def test_of_repeated_times_the_last_that_is_not_blank_wins(file):
    pump = machine()
    lines = [f"2026-03-01 00:{row}" for row in ("00,100", "10,100", "00,200", "00,", "10,100")]
    said = run(file("time,rpm", *lines), *ONE)
    assert samples(pump) == [(0, 10, 200, None), (10, 20, 100, None)]
    assert "repeat a time count once: 3. 1 of them differ" in said
    assert "If the file holds several machines" in said


def test_overlapping_files_of_different_intervals_count_each_minute_once(file):
    pump = machine()
    run(file("time,rpm", *(f"2026-03-01 0{hour}:00,100" for hour in range(3))), *ONE)
    run(file("time,rpm", *(f"2026-03-01 02:{minute}5,200" for minute in range(6))), *ONE)
    assert hours(pump)[0] == pytest.approx(3 + 5 / 60)


@pytest.mark.parametrize("newest_first", [False, True])
def test_both_passings_of_the_repeated_hour_count_once_each(file, newest_first):
    pump = machine(site=site("Chicago", time_zone="America/Chicago"))
    clocks = ["00:00", "00:30", "01:00", "01:30", "01:00", "01:30", "02:00", "02:30"]
    lines = [f"2026-11-01 {clock},{speed}" for speed, clock in enumerate(clocks, 1)]
    run(file("time,rpm", *(lines[::-1] if newest_first else lines)), *ONE)
    assert samples(pump, "11-01 05:00") == [(30 * step, 30 * step + 30, step + 1, None) for step in range(8)]


def test_an_hourly_log_through_the_repeated_hour(file):
    pump = machine(site=site("Chicago", time_zone="America/Chicago"))
    run(file("time,rpm", *(f"2026-11-01 0{hour}:00,100" for hour in (0, 1, 1, 2))), *ONE)
    assert hours(pump) == (4, 4)


def test_a_logger_that_ignores_the_clock_change(file):
    pump = machine(site=site("Chicago", time_zone="America/Chicago"))
    path = file("time,rpm", *(f"2026-03-08 0{hour}:00,{hour}" for hour in range(1, 5)))
    assert "clocks skipped were left out: 1" in run(path, *ONE)
    assert [each[2] for each in samples(pump)] == [1, 3, 4]
    run(path, *ONE, "--time-zone", "UTC-6")
    assert samples(pump, "03-08 07:00") == [(60 * hour, 60 * hour + 60, hour + 1, None) for hour in range(4)]


def test_every_fault_is_named_by_row_and_column(file):
    machine("F-2", hours_from=machine())
    said = refused(
        file(
            "tag,time,rpm",
            "P-101,2026-03-01 00:00,1480",
            "P-101,2026-03-01 00:10,abc",
            "P-999,2026-03-01 00:10,1480",
            "P-101,2026-02-31 00:10,1480",
            "P-101,2027-03-01 00:10,1480",
            "P-101,2026-03-01 00:20,1e9",
            "F-2,2026-03-01 00:20,1480",
            "P-101,,1480",
            ",2026-03-01 00:20,1480",
            "P-101,2026-03-01 00:30,14,80",
        ),
        *MANY,
    )
    expected = [
        "row 3, column rpm: 'abc' is not a number",
        "row 4, column tag: There is no equipment with the tag 'P-999'",
        "row 5, column time: '2026-02-31 00:10' is not a date",
        "row 6, column time: This is in the future",
        "row 7, column rpm: 1e+09 r/min is beyond any machine",
        "row 8, column tag: F-2 takes its hours from P-101",
        "row 9, column time: The time is blank",
        "row 10, column tag: The equipment is blank",
        "row 11: It has 4 cells",
        "9 problems. Nothing was saved.",
    ]
    assert [line[: len(start)] for line, start in zip(said.splitlines(), expected, strict=True)] == expected


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--time", "time", "--speed", "Hz", "--equipment", "P-101"), "no column 'Hz'. The columns are: 'time', 'rpm'"),
        (("--time", "time", "--speed", "rpm", "--equipment", "P-9"), "no equipment with the tag 'P-9'"),
        (("--time", "time", "--speed", "rpm"), "Say which machine"),
        (("--time", "time", "--equipment", "P-101"), "Say which column holds the speed"),
        (("--speed", "rpm", "--equipment", "P-101"), "Say which column holds the time"),
        ((*ONE, "--interval", "10"), "with its unit"),
        ((*ONE, "--interval", "0s"), "from 1 ms"),
        ((*ONE, "--speed-scale", "nan"), "above 0"),
        ((*ONE, "--speed-scale", "0"), "above 0"),
        ((*ONE, "--time-zone", "Mars"), "no such time zone"),
        (("--mapping", "Drives"), "no mapping called 'Drives'"),
    ],
)
def test_a_wrong_option_is_refused_with_its_cause(file, flags, cause):
    machine()
    assert cause in refused(file(*PLAIN), *flags)


def test_files_with_nothing_to_store_are_refused(file, tmp_path):
    machine()
    assert "cannot be opened" in refused(tmp_path / "absent.csv", *ONE)
    assert "No row has a speed" in refused(file("time,rpm"), *ONE)
    assert "No row has a speed" in refused(file("time,rpm", "2026-03-01 00:00,"), *ONE)


def test_a_wholly_wrong_column_does_not_print_a_line_for_each_row(file):
    machine()
    assert "stopped after 200 problems" in refused(file("time,rpm", *["2026-03-01 00:00,On"] * 500), *ONE)


def test_ambiguous_dates_and_numbers_are_asked_about(file):
    pump = machine()
    path = file("time;rpm", "01/03/2026 00:00;1,480", "01/03/2026 00:10;1,480")
    assert "--date-order dmy or --date-order mdy" in refused(path, *ONE)
    assert "--decimal point or --decimal comma" in refused(path, *ONE, "--date-order", "dmy")
    run(path, *ONE, "--date-order", "dmy", "--decimal", "point")
    assert samples(pump)[0] == (0, 10, 1480, None)


def test_a_speed_in_hz_needs_its_scale_where_it_would_rate_a_bearing(file):
    pump = machine()
    saved(LoadModel(equipment=pump, position="Drive end", radial_kn=2))
    path, flags = file("time,Drive [Hz]", "2026-03-01 00:00,50"), (*ONE, "--speed", "Drive", "--interval", "1h")
    assert "column Drive [Hz]: The speed is in Hz" in refused(path, *flags)
    run(path, *flags, "--speed-scale", "29.5")
    assert samples(pump) == [(0, 60, 1475, None)]


def test_noise_at_standstill_and_a_number_for_missing(file):
    pump = machine()
    lines = [f"2026-03-01 00:{minute}0,{rpm}" for minute, rpm in enumerate((0.4, -9999, 900))]
    run(file("time,rpm", *lines), *ONE, "--running-above", "5", "--blank=-9999")
    assert samples(pump) == [(0, 10, 0, None), (20, 30, 900, None)]


def test_date_and_time_in_columns_of_their_own(file):
    pump = machine()
    path = file("time;clock;rpm", "01.03.2026;00:00;100", "01.03.2026;00:30;200")
    assert "Name the column with the time of day" in refused(path, *ONE, "--interval", "30min")
    run(path, *ONE, "--time-of-day", "clock")
    assert samples(pump) == [(0, 30, 100, None), (30, 60, 200, None)]


def test_unknown_machines_can_be_left_out(file):
    pump = machine()
    path = file("tag,time,rpm", "P-101,2026-03-01 00:00,100", "X-1,2026-03-01 00:00,abc")
    assert "no such equipment: 'X-1'" in run(path, *MANY, "--skip-unknown", "--interval", "1h")
    assert hours(pump) == (1, 1)


def test_a_saved_mapping_reads_the_next_file(file):
    machine(), (fan := machine("F-2"))
    run(file(*PLAIN), *ONE, "--signal", "kW", "--speed-scale", "2", "--interval", "5min", "--save-mapping", "Drives")
    run(file(*PLAIN), "--mapping", " drives", "--equipment", "F-2")
    assert samples(fan) == [(0, 5, 2960, 40), (20, 25, 0, 0)]


def test_greenbyte(file):
    turbine = machine("T1")
    path = file(
        *("# This file was exported at 2026-03-02 10:00:00.", "#", "# Turbine: T1", "# Turbine type: Made up"),
        *("# Time zone: UTC", "# Time interval: 2026-03-01 00:00:00 - 2026-03-02 00:00:00 (1 day)", "#"),
        *('# Data that is missing or is erroneous has been marked with the value "NaN"', "#"),
        '# Date and time,"Power, Minimum (kW)",Power (kW),Generator RPM (RPM),"Generator RPM, Max (RPM)"',
        "2026-03-01 00:00:00,100,410.5,1200.25,1300",
        "2026-03-01 00:10:00,NaN,NaN,NaN,NaN",
        "2026-03-01 00:20:00,-3,-2.5,0,0",
    )
    run(path, "--time", "Date and time", "--speed", "Generator RPM (RPM)", "--signal", "Power", "--equipment", "T1")
    assert samples(turbine) == [(0, 10, 1200.25, 410.5), (20, 30, 0, -2.5)]


WINCC = ("--time", "TimeString", "--name-column", "VarName", "--value-column", "VarValue")


def test_wincc(file):
    pump = machine()
    path = file(
        '"VarName";"TimeString";"VarValue";"Validity";"Time_ms"',
        '"P101_Speed";"01.03.26 00:00:00";49,5;1;46082000000,0',
        '"P101_Power";"01.03.26 00:00:00";12,25;1;46082000000,0',
        '"Mode";"01.03.26 00:00:00";Auto;1;46082000000,0',
        '"P101_Speed";"01.03.26 00:10:00";50;1;46082006944,4',
        '"P101_Power";"01.03.26 00:11:00";13;1;46082007638,9',
        '"P101_Speed";"01.03.26 00:20:00";0;0;46082013888,9',
        '"$RT_OFF$";"01.03.26 00:25:00";0;2;46082017361,1',
        encoding="utf-16",
    )
    flags = (*WINCC, "--equipment", "P-101", "--signal", "P101_Power", "--speed-scale", "30")
    assert "No row has the name 'Speed'. The names are: 'P101_Speed'" in refused(path, *flags, "--speed", "Speed")
    run(path, *flags, "--speed", "P101_Speed", "--interval", "10min")
    # The power of 00:00 runs out a minute before the next. The speed of 00:20 is marked as invalid.
    assert samples(pump) == [(0, 10, 1485, 12.25), (11, 20, 1500, 13)]


def test_wincc_with_machines_in_the_names_and_one_variable_after_another(file, monkeypatch):
    monkeypatch.setattr(sorting, "RUN_ROWS", 4)
    machines = machine("P1"), machine("P2")
    names = [f"{tag}_{what}" for what in ("kW", "n") for tag in ("P1", "P2")]
    lines = [f"{name};01.03.26 00:{step}0:00;{10 * at + step}" for at, name in enumerate(names) for step in range(5)]
    run(file("VarName;TimeString;VarValue", *lines), *WINCC, "--speed", "{tag}_n", "--signal", "{tag}_kW")
    for at, each in enumerate(machines):
        assert samples(each) == [(10 * n, 10 * n + 10, 20 + 10 * at + n, 10 * at + n) for n in range(5)]


@pytest.mark.parametrize("flags", [("--speed", "{tag}"), ("--machine", "P-101", "P-101", "--machine", "F-2", "F-2")])
def test_a_spreadsheet_with_a_title_units_a_column_per_machine_and_totals(tmp_path, flags):
    pump, fan = machine(), machine("F-2")
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("March")
    rows = [["Drive speeds"], [], ["Time", "P-101", "F-2"], [None, "rpm", "rpm"]]
    rows += [[datetime(2026, 3, 1, 0), 1480.5, None], [datetime(2026, 3, 1, 1), 0, 900], ["Total", 1480.5, 900]]
    for row in rows:
        sheet.append(row)
    book.save(tmp_path / "speeds.xlsx")
    run(tmp_path / "speeds.xlsx", "--time", "Time", *flags)
    assert samples(pump) == [(0, 60, 1480.5, None), (60, 120, 0, None)]
    assert samples(fan) == [(60, 120, 900, None)]


def test_memory_stays_flat_as_a_log_of_many_machines_grows(file, monkeypatch):
    monkeypatch.setattr(sorting, "RUN_ROWS", 2048)
    monkeypatch.setattr(blocks, "BLOCK_ROWS", 256)
    monkeypatch.setattr("lifecalc.tables.delimited.BLOCK_ROWS", 1024)
    monkeypatch.setattr("lifecalc.tables.delimited._CHUNK", 1 << 14)
    monkeypatch.setattr("lifecalc.tables.encoding._CHUNK", 1 << 14)
    monkeypatch.setattr(sorting, "MOST_UNSPILLED_BYTES", 1)
    tags = [machine(f"M-{number}").tag for number in range(5)]

    def peak_bytes(year, steps):
        times = (datetime(year, 1, 1) + timedelta(minutes=step) for step in range(steps))
        path = file("tag,time,rpm", *(f"{tag},{time},1480" for time in times for tag in tags))
        tracemalloc.start()
        try:
            run(path, *MANY)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    small, large = peak_bytes(2024, 1500), peak_bytes(2025, 6500)
    # The 25,000 further rows would take 600 kB as bare arrays.
    assert large - small < 200_000


def test_a_load_model_for_a_misspelt_position_is_named(file):
    pump = machine()
    fit(pump, utc("01-01"), "Drive end")
    saved(LoadModel(equipment=pump, position="drive END", radial_kn=2))
    assert "do nothing" not in run(file(*PLAIN), *ONE)
    saved(LoadModel(equipment=pump, position="Drive-end", radial_kn=2))
    assert "do nothing: P-101 'Drive-end'." in run(file(*PLAIN), *ONE)
