import csv
import io

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.db import transaction

from fleet.exchange.registry import tables
from fleet.exchange.tables import FLEET_TABLES
from fleet.models import Reading
from tests.fleet.exchange.sample import PLANT


def export(path):
    call_command("export_data", str(path), stdout=io.StringIO())


def everything():
    """Every stored field, read apart from the export, with links by name."""

    def values(row):
        fields = [field for field in row._meta.concrete_fields if field.name not in ("id", "entered_at")]
        return [str(getattr(row, field.name)) for field in fields]

    return {spec.name: sorted(map(values, spec.model.objects.all())) for spec in FLEET_TABLES}


@pytest.mark.parametrize("name", ["plant", "plant.xlsx"])
def test_an_export_imports_as_the_same_plant(importer, tmp_path, name):
    with transaction.atomic():
        importer(**PLANT)
        before = everything()
        export(tmp_path / name)
        transaction.set_rollback(True)
    assert all(before.values())
    assert not any(everything().values())
    importer(tmp_path / name)
    assert everything() == before


def test_every_field_that_people_edit_has_a_column():
    for spec in FLEET_TABLES:
        editable = {field.name for field in spec.model._meta.concrete_fields if field.editable} - {"id"}
        assert spec.model is Reading or editable == {column.field.name for column in spec.columns}


def test_text_never_becomes_a_formula(importer, tmp_path):
    importer(**PLANT)
    export(tmp_path / "plant.xlsx")
    export(tmp_path / "plant")
    book = openpyxl.load_workbook(tmp_path / "plant.xlsx")
    assert book.sheetnames == list(tables())
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert "M-101,\"'=HYPERLINK" in (tmp_path / "plant/equipment.csv").read_text(encoding="utf-8")


def test_cases_7_and_16_tenths_and_offsets_are_kept(importer, pump, tmp_path):
    importer(readings="equipment,time,hours\nP-101,2026-05-01 21:30,10.4\nP-101,2026-05-03,10.9\n")
    export(tmp_path / "plant")
    lines = (tmp_path / "plant/readings.csv").read_text(encoding="utf-8").splitlines()
    assert lines[1:] == ["P-101,2026-05-01T21:30:00-05:00,10.4,,", "P-101,2026-05-03,10.9,,"]


def test_a_path_that_cannot_be_written_is_named(db, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(CommandError, match="cannot be written"):
        export(tmp_path / "file/plant")


def test_a_script_finds_each_first_column_by_its_name(importer, tmp_path):
    importer(**PLANT)
    export(tmp_path / "out")
    for table, first in (("readings", "equipment"), ("equipment", "tag")):
        with (tmp_path / "out" / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            assert csv.DictReader(file).fieldnames[0] == first
