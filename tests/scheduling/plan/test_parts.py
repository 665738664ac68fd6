from fleet.models import Bearing
from scheduling.plan.parts import later_changes
from tests.plant import saved, site
from tests.scheduling.plan.dated import day, downloaded, due
from tests.scheduling.work.jobs import book


def needed(client, **query):
    [row] = downloaded(client, "/plan/parts/", **query)
    return {name: int(count) for name, count in row.items() if name.startswith(("20", "now", "needed")) and int(count)}


def test_bearings_count_in_the_month_of_their_work(viewer):
    due("02-01", "Overdue")
    book(due("08-01", "Pair", arrangement="pair"), day("07-31"))
    due("08-01", "Single")  # A Saturday, so proposed for 31 July.
    book(due("10-15", "Tandem", arrangement="tandem"), day("05-04"))
    assert needed(viewer) == {"now": 1, "2026-05": 2, "2026-07": 3, "needed": 6}


def test_a_short_lived_position_needs_several(viewer):
    due("03-04", service_days=98)  # Every 14 weeks: 4 Mar, 10 Jun, 16 Sep, 23 Dec; then 31 Mar is too late.
    assert needed(viewer) == {"2026-03": 1, "2026-06": 1, "2026-09": 1, "2026-12": 1, "needed": 4}


def test_an_overdue_bearings_successor_starts_today(viewer):
    due("2025-01-01", service_days=210)  # 30 weeks from 2 March is 28 September.
    assert needed(viewer) == {"now": 1, "2026-09": 1, "needed": 2}


def test_a_life_of_hours_is_one_change_a_working_day():
    assert list(later_changes(day("03-05"), 0.1, range(5), day("03-10"))) == [day("03-06"), day("03-09"), day("03-10")]


def test_a_site_orders_its_own(viewer):
    due("05-04")
    due("06-01", "D-1", at=site("Depot"))
    assert needed(viewer, site=site("Depot").pk) == {"2026-06": 1, "needed": 1}


def test_stock_is_listed_where_no_change_is_due(viewer):
    other = saved(Bearing(designation="C & D", kind="ball", c_kn=30))
    for number in range(12):
        due("2027-04-01", f"P-{number}", bearing=other)
    # At 80 % of the rating life each has about a 0.6 % chance in 90 days. No failure among 12 is then under 95 % sure.
    [row] = downloaded(viewer, "/plan/parts/")
    assert (row["designation"], row["needed"], row["stock"]) == ("C & D", "0", "1")
    assert 0.05 < float(row["expected_failures"]) < 0.12
    assert "/plan/?q=C%20%26%20D" in viewer.get("/plan/parts/").text
