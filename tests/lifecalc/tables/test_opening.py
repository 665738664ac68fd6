import io
import zipfile
from datetime import date, datetime, timedelta

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecalc.tables import Limits, NumberColumn, TableError, open_tables, text
from lifecalc.tables.writing import csv_lines, write_workbook


def rows(data, **options):
    table = open_tables(data.encode() if isinstance(data, str) else data, **options)[0]
    return table.header, [(number, [text(cell) for cell in row]) for number, row in table.rows()]


def workbook(*records, change=None):
    book = openpyxl.Workbook()
    for record in records:
        book.active.append(record)
    if change:
        change(book.active)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850"])
def test_encodings_delimiters_and_line_ends(delimiter, end, encoding):
    data = f"tag{delimiter}hours{end}Kühlgebläse{delimiter}12{end}".encode(encoding)
    assert rows(data) == (["tag", "hours"], [(2, ["Kühlgebläse", "12"])])


@pytest.mark.parametrize(
    ("name", "encoding"), [("Насос питательный", "cp1251"), ("Młyn węglowy", "cp1250"), ("Séchoir n° 2", "cp1252")]
)
def test_a_guessed_code_page_is_right_and_is_mentioned(name, encoding):
    table = open_tables(f"tag,hours\n{name},1\n".encode(encoding))[0]
    assert next(table.rows())[1][0] == name
    assert encoding in table.notes[0]


def test_greenbyte_header_is_the_last_comment():
    data = "# Exported, by Greenbyte, today, at noon\n#\n" + "# Turbine: 1\n" * 7
    data += '# Date and time,"Power, mean (kW)",Rotor speed (RPM)\n2020-01-01 00:00:00,NaN,12.5\n'
    assert rows(data) == (
        ["Date and time", "Power, mean (kW)", "Rotor speed (RPM)"],
        [(11, ["2020-01-01 00:00:00", "NaN", "12.5"])],
    )


def test_wincc_form():
    data = '"VarName";"TimeString";"VarValue"\n"Speed";"01.03.26 10:00:00";1480,5\n'
    assert rows(data) == (["VarName", "TimeString", "VarValue"], [(2, ["Speed", "01.03.26 10:00:00", "1480,5"])])


def test_spreadsheet_form_keeps_true_row_numbers():
    data = "Hours, by pump;;\n;;\nDate;P-1;P-2\n;h;h\n13.04.2026;1,5;2\n\n# read late\n14.04.2026;3\nTotal;4,5;2\n"
    table = open_tables(data.encode())[0]
    assert (table.header, table.units) == (["Date", "P-1", "P-2"], ["", "h", "h"])
    assert list(table.rows()) == [(5, ["13.04.2026", "1,5", "2"]), (8, ["14.04.2026", "3", ""])]
    assert table.notes == ["Row 7 was left out as a comment.", "Row 9 was left out as totals."]


def test_names_that_look_like_comments_totals_or_units_are_data():
    data = "tag,name\nA,N\n#2 fan,Fan\nTotal,Refinery pump\n"
    assert [row[0] for _, row in rows(data)[1]] == ["A", "#2 fan", "Total"]


def test_an_average_is_left_out_under_dates_but_not_under_names():
    assert len(rows("date,hours\n2026-04-13,5\nAverage,5\n")[1]) == 1
    assert len(rows("duty_cycle,step,rpm\nPeak,1,1500\nAverage,1,900\n")[1]) == 2


def test_rows_of_dashes_are_not_data():
    assert rows("tag,hours\n,-\n---,---\nP-1,-5\n")[1] == [(4, ["P-1", "-5"])]


def test_files_without_a_header_and_with_one_column():
    assert rows("P-101;13.04.2026;1234,5\n")[1] == [(1, ["P-101", "13.04.2026", "1234,5"])]
    assert rows("life\n17,88\n28,92\n") == (["life"], [(2, ["17,88"]), (3, ["28,92"])])
    assert rows("17.88\n28.92\n") == (["column 1"], [(1, ["17.88"]), (2, ["28.92"])])


def test_row_numbers_hold_across_blocks_and_chunks():
    _, found = rows("tag,hours\r\n" + "".join(f"Pümp,{number}\r\n" for number in range(2, 40_000)))
    assert [number for number, _ in found] == [int(row[1]) for _, row in found] == list(range(2, 40_000))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        ("tag\nKühlgebläse\n".encode() + b"F\xf6hn\n", "mixes UTF-8 with another encoding, as in 'F\ufffdhn'"),
        (b'tag,name\nA,1\nB,"open\nC,3\n', "row 3: A quotation mark"),
        (b"tag,hours\nA,1\nB,1,5\nC,2\n", "row 3: It has 3 cells"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), "old Excel"),
        (b"PK\x03\x04 cut short", "damaged"),
        (bytes(range(256)), "not a table"),
        (b"x" * 3_000_000, "million characters"),
    ],
    ids=range(8),
)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(TableError, match=cause):
        rows(data)


def test_limits():
    with pytest.raises(TableError, match="more than 2 rows"):
        rows("a,b\n1,2\n1,2\n1,2\n", limits=Limits(rows=2))
    with zipfile.ZipFile(buffer := io.BytesIO(workbook(["a"])), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", bytes(3_000_000))
    with pytest.raises(TableError, match="unpacks to 3 MB"):
        rows(buffer.getvalue(), limits=Limits(unpacked_bytes=1_000_000))
    with pytest.raises(TableError, match="1,048,576 rows by 16,384 columns"):
        rows(workbook(["a"], change=lambda sheet: sheet.cell(1_048_576, 16_384, "x")))


def test_workbook_cells():
    def as_percent(sheet):
        sheet["E4"].number_format = "0%"

    record = [6205, date(2026, 4, 13), datetime(2026, 4, 13, 6, 30), timedelta(hours=1234.5), 0.8, "#DIV/0!", "=1+1"]
    assert rows(workbook(["Title"], [], list("abcdefg"), record, change=as_percent))[1] == [
        (4, ["6205", "2026-04-13", "2026-04-13T06:30:00", "1234:30:00", "80%", "#ERROR", "#UNCALCULATED"])
    ]


def test_a_workbook_number_is_never_ambiguous():
    table = open_tables(workbook(["a"], [1.234], ["2,5"]))[0]
    assert NumberColumn(table, 0).read(next(table.blocks()))[0].tolist() == [1.234, 2.5]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.text("=+-@#'\",;\t\n aé1", min_size=1).map(str.strip).filter(bool) | st.just("Total"), min_size=1))
def test_written_text_is_no_formula_and_reads_back(names):
    records = [[name, 1] for name in names]
    write_workbook(buffer := io.BytesIO(), [("sheet", ["tag", "hours"], records)])
    assert {row[0].data_type for row in openpyxl.load_workbook(buffer).active.iter_rows()} == {"s"}
    for data in ("".join(csv_lines(["tag", "hours"], records)).encode(), buffer.getvalue()):
        table = open_tables(data, known={"tag", "hours"}.__contains__)[0]
        cells = [row[0] for _, row in table.rows()]
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
        assert list(map(text, cells)) == names
