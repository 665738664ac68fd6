from datetime import UTC, datetime

import pytest

from fleet.exchange.designations import Sizes
from fleet.exchange.importing import import_files
from fleet.exchange.options import Options
from fleet.exchange.sources import File
from fleet.exchange.starter import starter_bearings
from fleet.models import Bearing, Equipment, Installation, Reading

HEAD = "Tag,Motor HP,RPM,Drive,DE brg,NDE brg,Last changed,Meter,Meter date\n"
FAN = "F-1,20,1480,V-belt,SKF 6309-2Z/C3,UC 208,2024-03-01,500,2025-01-10\n"
ANSWERS = {"site": "Works", "zone": "America/Chicago", "bearing:skf 6309-2z/c3": "6309", "bearing:uc 208": "-"}


def send(rows, answers=ANSWERS, author=None):
    files, now = [File("equipment list.csv", (HEAD + rows).encode())], datetime(2026, 1, 1, tzinfo=UTC)
    return import_files(files, Options(answers=answers), author=author, now=now)


@pytest.mark.parametrize(
    ("written", "like", "nearest"),
    [
        ("6309-2Z/C3", ["6309"], "6309"),
        ("fag 6312.2RSR", ["6312"], "6312"),
        ("22212E/C3", ["22212 E"], "22212 E"),
        ("NU310", ["NU 310 ECP"], None),
        ("7310 AC", ["7310 BECBP"], None),
        ("6205/22", ["6205"], None),
        ("W 6205", [], None),
        ("63092Z", [], None),
        ("see drawing", [], None),
    ],
)
def test_a_match_is_suggested_only_across_maker_seals_and_clearance(written, like, nearest):
    sizes = Sizes(starter_bearings())
    assert [each.designation for each in sizes.like(written)] == like
    assert getattr(sizes.nearest(written), "designation", None) == nearest


def test_nothing_is_matched_or_saved_without_an_answer(db):
    report = send(FAN, answers={})
    assert [question.option for question in report.questions] == list(ANSWERS)
    assert not report.saved
    assert not Bearing.objects.exists()


def test_a_row_becomes_a_machine_its_bearing_and_its_reading(db):
    report = send(FAN + "F-2,,,,SKF 6309-2Z/C3,-,,70,\n")
    fitted = Installation.objects.get()
    assert (fitted.position, fitted.installed) == ("Drive end", datetime(2024, 3, 1, 6, tzinfo=UTC))
    assert (fitted.bearing.designation, fitted.bearing.c_kn, fitted.bearing.checked) == ("SKF 6309-2Z/C3", 55.3, False)
    assert (fitted.equipment.power_kw, fitted.equipment.drive) == (14.914, "v_belt")  # 20 hp of 745.7 W
    assert Reading.objects.get().hours == 500
    for left_out in (
        "bearings of these are left out: F-2.",
        "left out: F-1 UC 208.",
        "values of these are left out: F-2.",
    ):
        assert any(left_out in note for note in report.notes)


def test_the_same_list_again_changes_nothing(db):
    send(FAN)
    report = send(FAN, answers={"bearing:uc 208": "-"})
    assert report.saved
    assert [(each.created, each.changed, each.unchanged) for each in report.outcomes] == [(0, 0, 1)] * 3


def test_a_fault_names_the_lists_own_row_and_title(db):
    report = send(FAN + FAN.replace("F-1", "F-2").replace(",500,", ",-5,"))
    assert [(problem.row, problem.column) for problem in report.problems] == [(3, "Meter")]
    assert not Equipment.objects.exists()


def test_a_technician_may_not_import_one(account):
    assert "Your role may not" in send(FAN, author=account("technician")).problems[0].message


def test_the_command_points_to_the_page_for_answers(importer):
    assert "Upload the list on the Import page" in importer.refused(pumps=HEAD + FAN)
