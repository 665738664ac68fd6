from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecalc.tables import Ambiguous, NumberColumn, TimeColumn, open_tables
from lifecalc.tables.dates import parse_time
from lifecalc.tables.times import parse_uniform


def read(reader, *cells, delimiter=";", **options):
    table = open_tables(
        "".join(f'x{delimiter}"{cell}"\n' for cell in ("value", *cells)).encode(), known="value".__eq__
    )[0]
    return reader(table, 1, **options).read(next(table.blocks()))


def utc(*cells, zone=UTC, **options):
    times, faults = read(TimeColumn, *cells, **options)
    assert faults == []
    return [f"{datetime.fromtimestamp(second, UTC):%Y-%m-%d %H:%M}" for second in times.utc(zone).seconds]


@pytest.mark.parametrize(
    "cell",
    [
        "1234.5",
        "1234,5",
        "1,234.5",
        "1.234,5",
        "1 234,5",
        "1\u202f234,5",
        "1'234.5",
        "1.2345E3",
        "1234:30",
        "１２３４．５",
        " 1234.5 h",
    ],
)
def test_spellings_of_a_number(cell):
    assert read(NumberColumn, cell, durations=True, units=["h"])[0].tolist() == [1234.5]


def test_one_cell_decides_the_whole_column_however_late_it_comes():
    assert read(NumberColumn, "1,234", "2,5")[0].tolist() == [1.234, 2.5]
    assert read(NumberColumn, *["1,234"] * 5000, "2.5")[0][0] == 1234


def test_an_open_decimal_mark_is_asked_about():
    with pytest.raises(Ambiguous, match=r"row 3, column value: '1,234'.*--decimal point or --decimal comma"):
        read(NumberColumn, "12", "1,234")
    assert read(NumberColumn, "1,234", decimal="comma")[0].tolist() == [1.234]
    assert read(NumberColumn, "1.234", delimiter=",")[0].tolist() == [1.234]


@pytest.mark.parametrize("cell", ["abc", "inf", "1e999", "1_000", "1.2.3", "2,5", "12 kg", "1-2"])
def test_a_bad_number_is_a_fault_in_its_row(cell):
    values, faults = read(NumberColumn, "1.5", "2.5", cell, "", "NaN", "–")
    assert [fault.row for fault in faults] == [4]
    assert np.isnan(values).tolist() == [False, False, True, True, True, True]


@pytest.mark.parametrize(
    "cell",
    [
        *["2026-04-13 18:00", "2026-04-13T20:00:00+02:00", "2026/4/13 18:00:00.000", "13.04.26 18:00", "46125.75"],
        *["4/13/2026 6:00 PM", "13-Apr-26 2:00:00 PM EDT", "Monday, April 13th, 2026 6 pm", "13. April 2026 18:00"],
        *["20260413T180000Z", "1776103200", "13 avr. 2026 18h00", "Mon, 13 Apr 2026 13:00:00 -0500"],
    ],
)
def test_spellings_of_a_time(cell):
    assert utc(cell) == ["2026-04-13 18:00"]


def test_a_date_alone_is_not_midnight():
    assert read(TimeColumn, "2026-04-13", "2026-04-13 00:00", "46125")[0].date_only.tolist() == [True, False, True]


def test_an_open_date_order_is_asked_about():
    with pytest.raises(Ambiguous, match="3 April 2026 with the day first, 4 March 2026 with the month first"):
        utc("03/04/2026")
    assert utc("03/04/2026", date_order="mdy") == ["2026-03-04 00:00"]
    assert utc("03/04/2026", "13/04/2026")[0] == utc("03.04.2026")[0] == "2026-04-03 00:00"


@pytest.mark.parametrize(
    "cell", ["31/02/2026", "2026-02-29", "04/14/2026", "2026", "2026-04-13 25:00", "1/1/26 1:00 IST"]
)
def test_a_bad_date_is_a_fault_in_its_row(cell):
    assert [fault.row for fault in read(TimeColumn, "13/04/2026", "14/04/2026", cell)[1]] == [4]


def test_a_two_digit_year_that_may_come_first_is_asked_about():
    with pytest.raises(Ambiguous, match="26 March 2001 with the day first, 1 March 2026 with the year first"):
        utc("26-03-01", "26-03-02")
    assert utc("26-03-01", "26-03-02", date_order="ymd")[0] == "2026-03-01 00:00"


def test_clock_changes():
    # Paris went from +01:00 to +02:00 at 02:00 on 29 March 2026, and back at 03:00 on 25 October.
    cells = ["2026-03-29 01:30", "2026-03-29 02:30", "2026-03-29 03:30", "2026-10-25 02:30"]
    assert utc(*cells, zone=ZoneInfo("Europe/Paris"))[::2] == ["2026-03-29 00:30", "2026-03-29 01:30"]
    instants = read(TimeColumn, *cells)[0].utc(ZoneInfo("Europe/Paris"))
    assert (instants.skipped.tolist(), instants.later_s.tolist()) == ([False, True, False, False], [0, 0, 0, 3600])


@settings(max_examples=50, derandomize=True)
@given(st.lists(st.datetimes(datetime(1900, 1, 1), datetime(2200, 1, 1)), min_size=1), st.integers(-48, 56))
def test_the_fast_path_the_slow_path_and_python_agree(moments, quarters):
    aware = [moment.replace(microsecond=0, tzinfo=timezone(timedelta(minutes=15 * quarters))) for moment in moments]
    cells = [moment.isoformat() for moment in aware]
    slow = [wall - offset for wall, offset, _ in (parse_time(cell, "dmy") for cell in cells)]
    assert parse_uniform(cells, None).utc(UTC).seconds.tolist() == slow == [moment.timestamp() for moment in aware]
