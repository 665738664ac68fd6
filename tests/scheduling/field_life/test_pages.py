import io
import json

import pytest
from django.core.management import call_command
from django.urls import reverse
from playwright.sync_api import expect

from scheduling.field_life.adoption import adopt
from scheduling.models import Calibration
from tests import plant
from tests.fixtures.browser import sign_in
from tests.scheduling.field_life.failures import NOW, failing_plant

pytestmark = pytest.mark.django_db


def download(client, url):
    return b"".join(client.get(url, {"export": "csv"}).streaming_content)


@pytest.fixture
def group():
    return failing_plant(machines=6)


@pytest.fixture
def url(group):
    return reverse("field-life-group", kwargs=group)


def test_an_empty_plant_is_told_what_to_record(signed_in):
    assert "No failure is on record yet" in signed_in("viewer").get(reverse("field-life")).text


def test_the_overview_shows_the_factor_the_modes_and_the_repeats(signed_in, url):
    client = signed_in("viewer")
    result = client.get(url).context["result"]
    text = client.get(reverse("field-life"), {"by": "site", "sort": "-removed"}).text
    assert result.factor_text in text and "Rolling contact fatigue" in text and "F-2" in text
    assert "Nothing matches" in client.get(reverse("field-life"), {"q": "zz", "by": "nonsense"}).text
    assert f"B,{result.tally.failed},{result.tally.removed},6,0." in download(client, reverse("field-life")).decode()


def test_repeat_failures_can_be_searched_sorted_and_exported(signed_in, group):
    client = signed_in("viewer")
    table = client.get(reverse("repeat-failures"), {"q": "f-2", "sort": "last_failed"}).context["table"]
    (row,) = (row.record for row in table.paginated_rows)
    assert f"F-2,DE,{row['failures']}," in download(client, reverse("repeat-failures")).decode()


def test_too_few_failures_give_no_fit_and_nothing_to_adopt(signed_in):
    bearing = plant.worn(1000, NOW).bearing
    text = signed_in("planner").get(reverse("field-life-group", args=["designation", bearing.pk])).text
    assert "Too few failures for a fit: 0" in text
    assert "data-chart" not in text and "Adopt" not in text


@pytest.mark.parametrize("args", [("colour", "red"), ("site", "abc"), ("site", "9" * 30), ("kind", "square")])
def test_an_unknown_group_is_not_found(signed_in, args):
    client = signed_in("planner")
    assert client.get(reverse("field-life-group", args=args)).status_code == 404
    assert client.post(reverse("field-life-adopt", args=args), {"seen": 1}).status_code == 404


def test_the_exported_lives_give_the_same_fit_by_command(signed_in, url, tmp_path):
    client, file, out = signed_in("viewer"), tmp_path / "lives.csv", io.StringIO()
    file.write_bytes(download(client, url))
    call_command("fit", str(file), stdout=out, stderr=io.StringIO())
    assert json.loads(out.getvalue())["b10"] == pytest.approx(client.get(url).context["fit"].b10.value, rel=1e-5)


def test_costs_give_a_threshold_or_running_to_failure_or_an_error(signed_in, group, url):
    client = signed_in("viewer")
    plain = client.get(url, {"planned": 1, "unplanned": 10})
    assert "Replace at" in plain.text
    assert "Running to failure is cheaper" in client.get(url, {"planned": 10, "unplanned": 10}).text
    assert set(client.get(url, {"planned": "-1", "unplanned": "nan"}).context["costs"].errors) == {
        "planned",
        "unplanned",
    }
    # With a factor in force, the limit is held against the field life.
    factor = adopt(**group, user=None, now=NOW).factor
    threshold = client.get(url, {"planned": 1, "unplanned": 10}).context["threshold"]
    assert threshold["replace_percent"] * factor == pytest.approx(plain.context["threshold"]["replace_percent"])


def test_only_a_planner_adopts_and_withdraws(signed_in, group, url):
    planner, technician = signed_in("planner"), signed_in("technician")
    adopt_url, form = reverse("field-life-adopt", kwargs=group), {"seen": planner.get(url).context["fit"].b10.value}
    assert technician.post(adopt_url, form).status_code == 403
    assert "Nothing was adopted" in planner.post(adopt_url, follow=True).text
    assert "Dates follow a factor of" in planner.post(adopt_url, form, follow=True).text
    withdraw_url = reverse("field-life-withdraw", args=[Calibration.objects.get(adopted_by=planner.user).pk])
    assert technician.post(withdraw_url).status_code == 403
    assert "No factor is adopted" in planner.post(withdraw_url, follow=True).text


@pytest.mark.django_db(transaction=True)
def test_in_a_browser_a_planner_sees_the_plot_adopts_and_withdraws(page, live_server, account, url):
    account("planner")
    sign_in(page, "planner", live_server.url)
    page.goto(live_server.url + url)
    expect(page.locator(".chart canvas")).to_be_visible()
    page.get_by_role("button", name="Adopt").click()
    page.get_by_role("button", name="Withdraw").click()
    expect(page.get_by_text("The factor is withdrawn")).to_be_visible()
    assert Calibration.objects.get().withdrawn_by.username == "planner"
