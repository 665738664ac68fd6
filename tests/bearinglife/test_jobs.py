"""A technician's round and an engineer's check, each from end to end in a browser."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect
from pytest import approx

from fleet.models import DutyChange
from scheduling.refresh import refresh_all
from tests import plant
from tests.fixtures.browser import sign_in

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_technician_puts_two_slips_right_and_records_a_failure(live_server, account, page):
    pump = plant.worn(9990, timezone.now() - timedelta(days=10)).equipment
    plant.worn(9990, timezone.now() - timedelta(days=10), tag="P-102")
    page.set_viewport_size({"width": 390, "height": 800})
    sign_in(page, account("technician").username, live_server.url)
    page.goto(f"{live_server.url}/round/")
    page.get_by_label("Meter (h) of P-101").fill("100900")
    page.get_by_label("Meter (h) of P-102").fill("90")
    save = page.get_by_role("button", name="Save the round")
    save.click()
    expect(page.get_by_role("alert")).to_contain_text("P-101, P-102")

    page.get_by_label("Meter (h) of P-101").fill("10190")
    event = page.locator("details[open]").get_by_label("Since the reading before")
    event.select_option(label="The dial rolled over")
    save.click()
    expect(page.locator("main")).to_contain_text("Until then, mark this reading as a new meter")
    event.select_option(label="A new meter was fitted")
    save.click()

    page.get_by_role("link", name="10,190").click()
    expect(page.locator("main")).to_contain_text("20 h a day")  # It runs 10.
    page.get_by_role("link", name="Correct it").click()
    page.get_by_label("Meter (h)").fill("10090")
    page.get_by_role("button", name="Save the correction").click()
    expect(page.locator("main")).to_contain_text("10 h a day")

    page.get_by_role("link", name="Record a replacement or failure").click()
    page.get_by_label("It failed").check()
    page.get_by_role("button", name="Record the replacement").click()
    expect(page).to_have_url(f"{live_server.url}/floor/{pump.pk}/")
    assert list(pump.installations.order_by("installed").values_list("reason", flat=True)) == ["failed", ""]


def numbers(pattern, text):
    """The figures that stand where the pattern has a #."""
    found = re.search(pattern.replace("#", r"(\d[\d,]*(?:\.\d+)?)"), " ".join(text.split()))
    assert found, text
    return [float(each.replace(",", "")) for each in found.groups()]


def test_an_engineer_redoes_a_date_from_the_page_alone_and_files_it(live_server, account, page):
    now = timezone.now()
    fitted = plant.worn(17_321, now - timedelta(days=3), per_day=13)
    heavier = plant.duty("Heavier", radial_kn=2.9)
    plant.saved(DutyChange(equipment=fitted.equipment, duty_cycle=heavier, start=now - timedelta(days=333)))
    refresh_all(now)
    sign_in(page, account("viewer").username, live_server.url)
    page.get_by_role("link", name="P-101").click()
    page.get_by_text("How the risk is worked out").click()
    text = page.inner_text("main")

    terms = [numbers(duty + r" \d.*? to \d+ \w+ \d{4} # h # h # %", text) for duty in ("Steady", "Heavier")]
    assert [100 * hours / life for hours, life, _ in terms] == approx([used for *_, used in terms], abs=0.051)
    used, left, life, hours = numbers(r"was # %\. That leaves # %.*? a life of # h, this is # h", text)
    rate, days = numbers("At # h a day it takes # days", text)
    assert (100 - used, left * life / 100) == (approx(left, abs=0.006), approx(hours, abs=0.6))
    assert hours / rate == approx(days, abs=0.1)
    (risk,) = numbers(r"Risk in 90 days # % of fatigue, by ISO 281, extrapolated", text)
    sound, later = (0.9 ** ((age - 0.05) / 0.95) ** 1.5 for age in numbers("a1\\) goes from # to #", text))
    assert 100 * (1 - later / sound) == approx(risk, abs=0.051)

    filed = page.request.get(live_server.url + page.get_by_role("link", name="PDF").get_attribute("href"))
    assert filed.body().startswith(b"%PDF")
