import pytest
from django.db import connection

from fleet.bulk import Among, read_numbers
from fleet.models import Equipment, Installation, Reading
from scheduling.engine.loading_hours import Seconds
from tests.plant import machine, read, utc

pytestmark = pytest.mark.django_db


def test_among_finds_the_listed_rows_and_none_between_them():
    first, middle, last = (machine(tag).pk for tag in "ABC")
    assert [each.tag for each in Equipment.objects.filter(Among("pk", {last, first, 2**40}))] == ["A", "C"]
    assert [each.tag for each in Equipment.objects.filter(Among("pk", [last, first, first]))] == ["A", "C"]
    assert [each.tag for each in Equipment.objects.filter(Among("pk", [first, middle]))] == ["A", "B"]
    assert not Equipment.objects.filter(Among("pk", [])).exists()


def test_numbers_are_read_exactly():
    pump = machine()
    read(pump, utc("03-01 21:30"), 0.1 + 0.2)
    columns = read_numbers(Reading.objects.valid(), "equipment_id", Seconds("time"), "hours")
    assert columns.tolist() == [[pump.pk], [utc("03-01 21:30").timestamp()], [0.1 + 0.2]]
    assert read_numbers(Reading.objects.filter(hours=5), "equipment_id", "hours").shape == (2, 0)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="It is about PostgreSQL's planner.")
def test_a_batch_does_not_scan_a_table_that_has_no_statistics():
    with connection.cursor() as cursor:
        cursor.execute(
            "CREATE TEMPORARY TABLE fleet_installation ON COMMIT DROP"
            " AS SELECT n AS id, n / 4 AS equipment_id FROM generate_series(1::bigint, 100000) AS n"
        )
        cursor.execute("CREATE INDEX ON pg_temp.fleet_installation (equipment_id)")
    rows = Installation.objects.order_by().values("pk")
    assert "Seq Scan" in rows.filter(equipment_id__in=range(200)).explain()
    for ids in (range(200), range(0, 400, 2)):
        assert "Seq Scan" not in rows.filter(Among("equipment_id", ids)).explain()
