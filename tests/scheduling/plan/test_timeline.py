from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet import services
from scheduling.models import Assessment
from scheduling.plan.coming import Line, Plan, bearings, lines
from scheduling.plan.dates import Horizon, working_day
from scheduling.plan.track import LEFT, RIGHT, Track
from scheduling.refresh import refresh_all
from tests.plant import fit, machine, site, utc
from tests.scheduling.plan.dated import day, downloaded, due, shutdown, words
from tests.scheduling.work.jobs import NOW, TODAY, book


@given(st.dates(date(2000, 1, 1), date(2100, 1, 1)), st.sets(st.integers(0, 6), min_size=1))
def test_the_proposal_is_the_last_working_day_in_time(calculated, weekdays):
    proposed = working_day(calculated, weekdays)
    between = [proposed + timedelta(days) for days in range((calculated - proposed).days + 1)]
    assert [each for each in between if each.weekday() in weekdays] == [proposed]


def test_field_case_12(viewer):
    due("06-13")
    page = words(viewer.get("/plan/"))
    assert "Proposed Fri 12 Jun 2026" in page
    assert "13 Jun 2026" in page
    [row] = downloaded(viewer, "/plan/")
    assert (row["replace_by"], row["proposed_for"]) == ("2026-06-13", "2026-06-12")


def test_a_day_that_has_passed_is_said_to_have(viewer):
    # Due tomorrow, but this site works on Fridays only.
    due("03-03", at=site("Depot", working_days="fri"))
    assert "The last working day in time, 27 Feb 2026, has passed" in words(viewer.get("/plan/"))


def test_field_case_15_a_retired_machine_leaves_the_plan(viewer):
    old = due("01-05")
    book(old)
    services.retire(old.equipment, at=NOW, author=None)
    refresh_all(NOW)
    assert downloaded(viewer, "/plan/") == downloaded(viewer, "/plan/parts/") == []


def test_the_plan_holds_what_is_calculated_or_planned_within_twelve_months(viewer):
    due("2027-03-01", "Last")
    due("2027-03-02", "Beyond")
    book(due("2029-01-01", "Early"), day("05-04"))
    book(due("04-01", "Late"), day("2028-01-03"))
    unknown = fit(machine("Unknown"), utc("01-01"))
    refresh_all(NOW)
    assert "1 bearing</a> cannot be calculated" in words(viewer.get("/plan/"))
    book(unknown, day("06-01"))
    assert [row["equipment"] for row in downloaded(viewer, "/plan/")] == ["Late", "Early", "Unknown", "Last"]
    assert "642 days after the replace-by date" in words(viewer.get("/plan/"))  # 365 + 277


def test_each_months_count_leads_to_its_own_bearings(viewer):
    other = site("Weekend", working_days="sat sun", time_zone="Pacific/Auckland")
    for number, text in enumerate(["02-01", "03-02", "03-03", "04-01", "08-01", "08-02", "08-03"]):
        due(text, f"A-{number}")
        due(text, f"B-{number}", at=other)
    book(due("01-01", "C"), day("08-31"))
    plan = Plan(bearings(), None, NOW)
    counts = plan.counts()
    assert (counts.total(), counts[day("07-01")]) == (15, 2)  # 1 and 2 August are a weekend.
    for month in (None, *plan.horizon.months):
        found = [plan.month_of(line.row.site_id, line.day) for line in lines(plan.in_month(month), NOW)]
        assert found == [month] * counts[month]
    assert [row["equipment"] for row in downloaded(viewer, "/plan/", month="2026-07")] == ["A-4", "A-5"]
    for query, count in (({}, 15), ({"month": "2026-07"}, 2), ({"site": other.pk}, 7), ({"month": "2026-12"}, 0)):
        table = viewer.get("/plan/", query).context["table"]
        assert (table.paginator.count, len(table.page.object_list.data)) == (count, count)


def test_marks_stand_in_proportion_and_a_band_with_no_end_runs_off_the_edge(viewer):
    due("05-14")  # 73 days on, a fifth of the year.
    Assessment.objects.update(replace_earliest=TODAY, replace_latest=None)
    marks = Track(Horizon.starting(TODAY), [shutdown("05-14", "07-25")]).marks(Line.of(bearings().get(), NOW))
    fifth = (RIGHT - LEFT) / 5
    assert (marks.calculated, marks.band.x, marks.band.width) == pytest.approx((LEFT + fifth, LEFT, 100 - LEFT))
    assert (marks.shutdowns[0].x, marks.shutdowns[0].width) == pytest.approx((LEFT + fifth, fifth))


@pytest.mark.parametrize("role", ["viewer", "planner"])
def test_more_bearings_cost_no_more_queries_and_all_go_on_paper(signed_in, role, django_assert_max_num_queries):
    client, first = signed_in(role), due("05-04")
    for number in range(26):
        fit(first.equipment, first.installed, f"Roller {number}")
    refresh_all(NOW)
    window = shutdown("04-01", "04-03")
    for address in ("/plan/", "/plan/parts/", "/plan/shutdowns/", f"/plan/shutdowns/{window.pk}/"):
        with django_assert_max_num_queries(13):
            assert client.get(address).status_code == 200
    assert "1 to 25 of 27" in words(client.get("/plan/"))
    assert "1 to 27 of 27" in words(client.get("/plan/?print=1"))


@pytest.mark.parametrize("query", ["month=x&page=9&sort=track", "site=x&q=%00", "sort=-work", "sort=status&print="])
def test_odd_addresses_are_answered(viewer, query):
    due("05-04")
    window = shutdown("04-01", "04-03")
    for address in ("/plan/", "/plan/parts/", f"/plan/shutdowns/{window.pk}/", "/work/"):
        assert viewer.get(f"{address}?{query}").status_code == 200
