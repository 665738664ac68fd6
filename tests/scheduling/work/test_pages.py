import csv
from datetime import date

import pytest
from django.urls import reverse

from fleet.models import Bearing, Installation
from scheduling.models import Work
from scheduling.refresh import refresh_all
from tests.fixtures.browser import sign_in
from tests.plant import saved, worn
from tests.scheduling.work.jobs import NOW, book, complete

REPORT = {"reason": "failed", "failure_mode": "wear", "replaced_date": "2026-03-02", "bearing": "b", "hours": "17005"}


def url(name, row):
    return reverse(name, args=[row.pk])


def test_the_form_proposes_a_working_day_and_warns_of_a_later_one(old, signed_in):
    client = signed_in("planner")
    # 3,000 h at 10 h a day are 300 days: Sunday 27 December.
    assert 'value="2026-12-25"' in client.get(url("work-plan", old)).text
    page = client.post(url("work-plan", old), {"planned_for": "2026-12-29"}, follow=True).text
    assert page.count("Planned 2 days after the replace-by date, 27 Dec 2026.") == 2  # The message and the panel.
    client.post(url("work-plan", old), {"planned_for": "2026-12-01", "work": Work.objects.get().pk})
    assert "after the replace-by date" not in client.get(reverse("work-list")).text


def test_a_form_left_open_does_not_write_over_anothers_plan(old, signed_in):
    work = book(old)
    page = signed_in("planner").post(url("work-plan", old), {"planned_for": "2026-04-01", "note": "Mine"}).text
    assert "planned already" in page
    assert "Mine" in page
    assert Work.objects.get().planned_for == work.planned_for


@pytest.mark.parametrize(("asked", "reached"), [("/plan/?q=P", "/plan/?q=P"), ("//example.com/", "/bearings/")])
def test_saving_returns_to_our_own_pages_only(old, signed_in, asked, reached):
    address, form = url("work-plan", old), {"planned_for": "2026-04-01"}
    assert signed_in("planner").post(address, form, query_params={"next": asked}).url.startswith(reached)


def test_a_double_click_leads_to_the_same_new_bearing(old, signed_in):
    client = signed_in("technician")
    first, second = (client.post(url("replace", old), REPORT) for _ in range(2))
    assert first.url == second.url == Installation.objects.get(removed=None).get_absolute_url()
    late = signed_in("planner").post(url("replace", old), REPORT, follow=True)
    assert "already removed" in late.text


@pytest.mark.parametrize(
    ("typed", "message"),
    [({"bearing": "630"}, "Did you mean 6309?"), ({"hours": "171000"}, "have passed"), ({"hours": "nan"}, "a number")],
)
def test_a_refusal_keeps_what_was_typed(old, signed_in, typed, message):
    saved(Bearing(designation="6309", kind="ball", c_kn=55))
    page = signed_in("technician").post(url("replace", old), REPORT | typed | {"note": "Noisy for days"}).text
    assert message in page
    assert "Noisy for days" in page
    assert not Work.objects.exists()


def test_field_case_21_each_role_writes_only_what_it_may(old, signed_in):
    viewer, technician = signed_in("viewer"), signed_in("technician")
    work = book(old)
    assert viewer.post(url("replace", old), REPORT).status_code == 403
    assert technician.post(url("work-plan", old), {"planned_for": "2026-04-01"}).status_code == 403
    assert technician.post(url("work-cancel", work)).status_code == 403
    technician.post(url("replace", old), REPORT)
    assert signed_in("technician", "colleague").post(url("work-undo", work)).status_code == 403
    assert Work.objects.get().reading.author == technician.user


@pytest.mark.parametrize(
    ("role", "buttons"), [("viewer", []), ("technician", ["replace"]), ("planner", ["work-plan", "replace"])]
)
def test_the_bearing_page_offers_what_the_role_may_do(old, signed_in, role, buttons):
    page = signed_in(role).get(old.get_absolute_url()).text
    assert [name for name in ("work-plan", "replace") if url(name, old) in page] == buttons


def test_undo_is_offered_on_both_bearings(old, signed_in):
    client, colleague = signed_in("technician"), signed_in("technician", "colleague")
    work = complete(old, author=client.user)
    for bearing in (old, work.new_installation):
        assert url("work-undo", work) in client.get(bearing.get_absolute_url()).text
        assert url("work-undo", work) not in colleague.get(bearing.get_absolute_url()).text


def test_the_list_is_searched_sorted_and_exported(old, signed_in, django_assert_max_num_queries):
    book(old, assignee="<b>Day crew</b>", work_order="=1+1")
    for number in range(6):
        book(worn(100, NOW, tag=f"F-{number}"), date(2026, 3, 3))
    complete(worn(100, NOW, tag="F-9"))
    refresh_all(NOW)
    client = signed_in("viewer")
    with django_assert_max_num_queries(9):
        assert "&lt;b&gt;Day crew" in client.get(reverse("work-list")).text
    for column in ("bearing", "state", "-planned_for", "assignee"):
        assert "1 to 8 of 8" in client.get(reverse("work-list"), {"sort": column}).text
    download = client.get(reverse("work-list"), {"q": "day", "export": "csv"})
    [row] = csv.DictReader(download.getvalue().decode("utf-8-sig").splitlines())
    assert (row["equipment"], row["replace_by"], row["work_order"]) == ("P-101", "2026-12-27", "'=1+1")


@pytest.mark.django_db(transaction=True)
def test_a_failure_is_recorded_and_undone_on_a_phone(page, live_server, old, account):
    saved(Bearing(designation="6309", kind="ball", c_kn=55))
    account("technician")
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(live_server.url + url("replace", old))
    sign_in(page, "technician")
    page.get_by_label("It failed").check()
    page.get_by_label("Damage seen").select_option("electrical_erosion")
    page.get_by_label("New bearing").fill("63")
    page.wait_for_selector("#designations option[value='6309']", state="attached")
    page.get_by_label("New bearing").fill("6309")
    page.get_by_label("Meter (h)", exact=True).fill("17005")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.get_by_role("button", name="Record the replacement").click()
    page.get_by_text("P-101 Drive end has a new 6309").wait_for()
    assert Installation.objects.get(pk=old.pk).failure_mode == "electrical_erosion"

    page.get_by_role("link", name="Undo this replacement").click()
    page.get_by_role("button", name="Undo the replacement").click()
    page.get_by_text("The old bearing is back in service").wait_for()
    assert Installation.objects.get().removed is None


def test_work_is_found_by_machine_and_position_as_alerts_are(old, signed_in):
    book(old)
    client = signed_in("viewer")
    for words, count in ((f"p-101 {old.position}", 1), ("p-101 elsewhere", 0)):
        assert len(client.get(reverse("work-list"), {"q": words}).context["table"].rows) == count
