from datetime import UTC, datetime

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fleet.models import Bearing, DutyStep, Equipment, Installation, LoadModel, Runtime, Site
from tests.fleet.exchange.sample import PLANT
from tests.plant import utc


def test_every_table_imports_and_a_second_time_changes_nothing(importer):
    importer(**PLANT)
    records = Equipment.history.count() + Installation.history.count()
    lines = importer(**PLANT).splitlines()
    assert len(lines) == len(PLANT)
    assert all(": 0 new, 0 changed" in line for line in lines)
    assert Equipment.history.count() + Installation.history.count() == records
    pump = Equipment.objects.get(tag="P-101")
    assert (pump.hours_from.tag, pump.hours_from.parent) == ("M-101", pump)


def test_a_dry_run_shows_the_change_and_saves_nothing(importer):
    importer(**PLANT)
    assert "~ 6309: C_kN from 55.3 to 52.7" in importer("--dry-run", bearings="designation,C_kN\n6309,52.7\n")
    assert Bearing.objects.get(designation="6309").c_kn == 55.3


def test_a_missing_column_leaves_a_value_and_a_blank_cell_clears_it(importer):
    importer(**PLANT)
    importer(equipment="Tag,Hours per day,Colour\n m-101 ,,red\n")
    motor = Equipment.objects.get(tag="M-101")
    assert (motor.hours_per_day, motor.meter_rollover, motor.site.name) == (None, 10_000, "Mühle Süd")
    assert "Ignored columns: Colour." in importer.err.getvalue()


def test_all_faults_come_at_once_and_none_follows_from_another(importer):
    errors = importer.refused(
        bearings="designation,kind,C_kN,bore_mm\nA,rollr,10,-4\nB,ball,-1,\nC,ball,5,\nC,ball,6,\nD,ball,5,\n",
        duty_cycles="duty_cycle,step,share_percent,rpm\nN,a,50,x\nN,b,50,9\nM,a,70,9\n",
        equipment="tag,duty_cycle,parent\nP-1,N,\nP-2,,P-3\nP-3,,P-2\nP-4,Nope,\n",
        installations="equipment,position,bearing,installed\nP-1,a,A,2026-01-01\nP-1,b,Z,31/02/2026\nP-4,a,D,2026-01-01\n",
    )
    assert [line.split(":")[0] for line in errors.splitlines()] == [
        "bearings.csv, row 2, column kind",
        "bearings.csv, row 2, column bore_mm",
        "bearings.csv, row 3, column C_kN",
        "bearings.csv, row 5, column C_kN",
        "duty_cycles.csv, row 2, column rpm",
        "duty_cycles.csv, row 4, column share_percent",
        "equipment.csv, row 3, column parent",
        "equipment.csv, row 4, column parent",
        "equipment.csv, row 5, column duty_cycle",
        "installations.csv, row 3, column installed",
        "installations.csv, row 3, column bearing",
    ]
    # Field case 19: the message says what is allowed.
    assert "'rollr' is not allowed here. Use one of: ball, roller," in errors
    assert "February 2026 has no day 31" in errors
    assert (Bearing.objects.count(), Site.objects.count(), Equipment.objects.count()) == (0, 0, 0)


def test_a_new_row_needs_the_required_columns(importer):
    assert "The column kind is missing" in importer.refused(bearings="designation,C\n6205,14.8\n6206,20.3\n")
    assert "The column designation is missing" in importer.refused(bearings="kind,C\nball,14.8\n")
    assert "row 2, column C: A value is required" in importer.refused(bearings="designation,kind,C\n6205,ball,\n")


@pytest.mark.parametrize(
    "text",
    [
        "Designation;Type;C_N;d;D\n6309;Deep groove ball bearing;55300;45;100\n",
        "Catalogue\n\nBEARING\tKind\tDynamic load rating\tD\td\n\t\t[N]\tcm\tmm\n6309\tDGBB\t55 300\t10\t45\n",
        "Designation,Kind,C K N,Bore Mm,Outer Mm\n6309,Deep Groove Ball,55.3,45,100\n",
        "designation,kind,C (kN),d [mm],D_mm\n6309,deep-groove,55.3 kN,45,100\n",
    ],
)
def test_other_names_and_units(importer, text):
    importer(bearings=text)
    found = Bearing.objects.values_list("kind", "c_kn", "bore_mm", "outer_mm").get()
    assert found == ("deep_groove_ball", 55.3, 45, 100)


def test_pounds_and_fahrenheit(importer, pump):
    importer(
        duty_cycles="duty_cycle,step,share,rpm,radial_lbf,temperature_F\nN,a,100%,900,1000,212\n",
        load_models="equipment,position,radial_N_per_unit\nP-101,a,50\n",
    )
    # A pound-force is 4.4482216 N by definition.
    assert DutyStep.objects.values_list("radial_kn", "temperature_c").get() == (pytest.approx(4.4482216), 100)
    assert LoadModel.objects.get().radial_kn_per_unit == 0.05


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("designation,kind,C (tons)\nA,ball,1\n", "The unit tons does not fit C_kN"),
        ("designation,kind,C_kN\n,,N\nA,ball,1\n", "The header says kN, but the row under it says N"),
        ("designation,kind,C_kN,C_N\nA,ball,1,1000\n", "could each be C_kN"),
        ("designation,kind,C_kN\nA,ball,1000 N\n", "A unit belongs in the column's header"),
    ],
)
def test_a_doubtful_unit_is_refused(importer, text, cause):
    assert cause in importer.refused(bearings=text)


def test_a_failed_look_up_does_not_become_no_load(importer):
    text = "duty_cycle,step,share,rpm,radial_kN,axial_kN\nN,a,100,900,#N/A,-\n"
    assert importer.refused(duty_cycles=text).count("is not a number") == 1


def test_a_name_says_the_table(importer):
    importer(**{"Machines 2026 (1)": "tag\nP-1\n"})
    assert "--table NAME" in importer.refused(export="tag\nP-2\n")
    importer("--table", "equipment", export="tag\nP-2\n")
    assert Equipment.objects.filter(site__time_zone="UTC").count() == 2
    assert "cannot be opened" in importer.refused("nowhere/readings.csv")


def test_a_workbook_with_notes_and_typed_cells(importer, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Ask Maintenance before editing"])
    for name, rows in {
        "Equipment": [["Tag", "Warn at"], [101, 0.75]],
        "Runtime": [["Tag", "Date", "Hours"], [101, datetime(2026, 3, 4), 7.125]],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book["Equipment"]["B2"].number_format = "0%"
    book.save(tmp_path / "plant.xlsx")
    importer(tmp_path / "plant.xlsx")
    found = Runtime.objects.values_list("equipment__tag", "equipment__warn_percent", "start", "hours").get()
    assert found == ("101", 75, utc("03-04"), 7.125)
    assert "sheet Sheet: Left out" in importer.err.getvalue()


def test_a_runtime_date_is_the_sites_whole_day(importer, pump):
    importer(runtime="equipment,date,hours\nP-101,2026-03-08,7:30\n")
    # Chicago's clocks went forward on 8 March 2026, so that day has 23 hours.
    assert Runtime.objects.values_list("start", "end", "hours").get() == (utc("03-08 06:00"), utc("03-09 05:00"), 7.5)
    assert "Give a date, or start and end" in importer.refused(runtime="equipment,start,hours\nP-101,2026-03-10,1\n")


def test_retired_takes_a_date_or_yes_or_no(importer, pump, time_machine):
    time_machine.move_to(datetime(2026, 9, 1, tzinfo=UTC), tick=False)

    def retired():
        return list(Equipment.objects.values_list("retired", flat=True))

    yes = "tag,retired\nP-101,yes\nP-102,TRUE\n"
    importer(equipment=yes, readings="equipment,time,hours\nP-101,2026-03-01T10:00Z,5\n")
    assert retired() == [utc("03-01 10:00"), utc("09-01")]
    time_machine.move_to(datetime(2026, 10, 1, tzinfo=UTC))
    assert "0 changed, 2 unchanged" in importer(equipment=yes)
    importer(equipment="tag,retired\nP-101,no\nP-102,2026-05-20\n")
    assert retired() == [None, utc("05-20 05:00")]


def test_the_number_of_queries_does_not_grow_with_the_rows(importer):
    def queries(prefix, count):
        tags = [f"{prefix}{number}" for number in range(count)]
        with CaptureQueriesContext(connection) as captured:
            importer(
                equipment="tag,site,parent\n" + "".join(f"{tag},Quarry,M-101\n" for tag in tags),
                installations="tag,position,bearing,installed\n"
                + "".join(f"{tag},a,6309,2026-01-01\n" for tag in tags),
                readings="tag,time,hours\n" + "".join(f"{tag},2026-01-01,5\n" for tag in tags),
            )
        return len(captured)

    importer(**PLANT)
    assert queries("A", 2) == queries("B", 25)


def test_catalogues_as_people_keep_them(importer, shared):
    def load(name, kind, **mapping):
        mapping |= {"designation": "Designation", "bore_mm": "d", "outer_mm": "D", "Cu_kN": "Pu"}
        flags = [f"--map={column}=SKT:{title}" for column, title in mapping.items()]
        return importer(shared / "data/catalogue" / name, "--table=bearings", f"--set=kind={kind}", *flags)

    assert "31 new" in load("deep-groove.csv", "deep_groove_ball", C_kN="C", C0_kN="C0", f0="f0")
    assert "27 new" in load("tapered.csv", "tapered_roller", C_kN="Cl", C0_kN="Cl0", width_mm="T", e="e", Y="Y")
    figures = Bearing.objects.values_list("c_kn", "cu_kn", "bore_mm", "outer_mm")
    # The first row of each file.
    assert figures.get(designation="623") == (0.54, 0.007, 3, 10)
    assert figures.get(designation="30302 J2") == (22.4, 2.08, 15, 42)


def test_a_mapping_that_fits_nothing_is_refused(importer):
    text = "designation,kind,C,Static\nA,ball,1,2\n"
    assert "There is no 'Statik' to read as C0_kN" in importer.refused("--map=C0_kN=Statik", bearings=text)
    assert "There is no column C9" in importer.refused("--map=C9=Static", bearings=text)


def test_periods_written_with_their_last_day_are_pointed_out(importer, pump):
    weeks = "equipment,start,end,hours\nP-101,2026-03-02,2026-03-{},70\nP-101,2026-03-09,2026-03-16,70\n"
    importer(runtime=weeks.format("08"))
    assert "a day before the next one starts: 1, the first in row 2" in importer.err.getvalue()
    assert "0 new, 1 changed" in importer(runtime=weeks.format("09"))
    assert "a day before" not in importer.err.getvalue()


def test_the_trades_words_for_criticality_and_failure_modes(importer):
    importer(
        bearings="designation,kind,C_kN\nB,ball,30\n",
        equipment="tag,criticality\nP-1,A\n",
        installations="equipment,position,bearing,installed,removed,failure_mode\nP-1,DE,B,2025-01-01,2025-06-01,Spalling\n",
    )
    assert Installation.objects.values_list("equipment__criticality", "failure_mode").get() == ("high", "fatigue")
