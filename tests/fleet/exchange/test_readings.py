import pytest

from fleet import services
from fleet.models import Reading
from tests.plant import utc

pytestmark = pytest.mark.usefixtures("pump")


def stored():
    return list(Reading.objects.valid().order_by("equipment_id", "time").values_list("equipment__tag", "time", "hours"))


@pytest.mark.parametrize(
    "text",
    [
        "P-101;13.04.2026;1234,5\n",
        "equipment;time;hours\np-101 ;13.04.2026;1234,5\n",
        "Asset\tReading date\tMeter (h)\nP-101\t13 Apr 2026\t1234:30\n",
        "Tag,Date,Time,Hours\nP-101,4/13/2026,12:00 AM,1234.5\n",
        '"VarName";"TimeString";"VarValue"\n"P-101";"13.04.26 00:00:00";1234,5\n',
        "Hour meters\n\nDate;P-101;P-102;Notes\n;h;h;\n13.04.2026;1.234,5;;ok\nTotal;1.234,5;;\n",
    ],
)
def test_case_17_one_reading_in_many_forms(importer, text):
    importer(readings=text)
    # Chicago is five hours behind UTC in April.
    assert stored() == [("P-101", utc("04-13 05:00"), 1234.5)]


def test_one_machines_file_in_greenbytes_form(importer):
    text = "# Exported\n#\n" * 4 + '# Turbine\n# Date and time,"Hours, total (h)"\n2026-04-13 00:00:00,1234.5\n'
    importer("--set=equipment=P-101", "--map=hours=Hours, total", readings=text)
    assert stored() == [("P-101", utc("04-13 05:00"), 1234.5)]


def test_case_17_an_ambiguous_file_asks(importer):
    text = "equipment;time;hours\nP-101;03/04/2026;1,234\n"
    questions = importer.refused(readings=text)
    assert "--date-order dmy or --date-order mdy" in questions
    assert "--decimal point or --decimal comma" in questions
    importer("--decimal=point", "--date-order=dmy", readings=text)
    assert stored() == [("P-101", utc("04-03 05:00"), 1234)]


def test_case_18_one_bad_cell_saves_nothing(importer):
    text = "equipment,time,hours\n" + "".join(f"P-101,2026-03-0{day},{day}0\n" for day in range(1, 6))
    assert "readings.csv, row 5, column hours: 'abc' is not a number." in importer.refused(
        readings=text.replace(",40", ",abc")
    )
    assert stored() == []
    importer(readings=text)
    importer(readings=text)
    assert Reading.objects.count() == 5


def test_the_meter_rules_name_their_row(importer):
    errors = importer.refused(
        readings="tag,date,meter\nP-101,2026-03-01,1200\n\nP-101,2026-03-02,12100\nP-9,2026-03-02,1\n"
    )
    assert "row 4, column meter: From 1,200 h" in errors
    assert "row 5, column tag: There is no equipment with the tag 'P-9'" in errors


def test_another_value_corrects_a_reading_and_keeps_its_event(importer):
    importer(readings="equipment,time,hours,event,old_hours\nP-101,2026-03-01,50,,\nP-101,2026-03-02,2,new_meter,60\n")
    assert "1 changed" in importer(readings="equipment,time,hours\nP-101,2026-03-02,3\n")
    assert Reading.objects.valid().values_list("hours", "event", "old_hours").latest("time") == (3, "new_meter", 60)
    assert Reading.objects.exclude(voided_at=None).get().hours == 2


def test_an_old_file_does_not_bring_back_a_voided_reading(importer):
    text = "equipment,time,hours\nP-101,2026-03-01,50\n"
    importer(readings=text)
    services.void_reading(Reading.objects.get(), author=None)
    importer(readings=text)
    assert stored() == []
    assert "stay void" in importer.err.getvalue()


def test_an_hour_that_the_clocks_repeat_holds_two_readings(importer):
    importer(readings="equipment,time,hours\nP-101,2025-11-02 01:30,11\nP-101,2025-11-02 01:30,10\n")
    assert stored() == [("P-101", utc("2025-11-02 06:30"), 10), ("P-101", utc("2025-11-02 07:30"), 11)]
