import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from fleet.models import Equipment
from tests import plant
from tests.fixtures.browser import sign_in
from tests.plant import utc


def add_in_popup(page, field, typed, chosen=None):
    with page.expect_popup() as opened:
        page.click(f"#add_id_{field}")
    popup = opened.value
    popup.wait_for_load_state()
    for name, value in typed.items():
        popup.fill(f"[name={name}]", value)
    for name, value in (chosen or {}).items():
        popup.select_option(f"[name={name}]", value)
    with popup.expect_event("close"):
        popup.get_by_role("button", name="Save").click(no_wait_after=True)
    expect(page.locator(f"#id_{field} option:checked")).to_have_text(next(iter(typed.values())))


def test_a_planner_enters_a_pump_into_an_empty_service(live_server, account, page):
    sign_in(page, account("planner").username, live_server.url)
    page.goto(f"{live_server.url}/admin/")
    page.get_by_role("link", name="Add a machine").click()
    page.wait_for_load_state()
    page.get_by_label("Tag").fill("P-101")
    add_in_popup(page, "site", {"name": "Works"}, {"time_zone": "America/Chicago"})
    add_in_popup(page, "duty_cycle", {"name": "Steady", "steps-0-rpm": "1440", "steps-0-radial_kn": "2.5"})
    add_in_popup(page, "installations-0-bearing", {"designation": "B", "c_kn": "30"}, {"kind": "ball"})
    page.locator("#installations-1").get_by_role("combobox", name="Bearing").click()
    page.keyboard.type("b")
    page.locator(".select2-results").get_by_role("option", name="B", exact=True).click()
    page.fill("[name=installations-0-installed_date]", "2026-03-01")
    page.fill("[name=installations-1-installed_date]", "2126-03-01")
    page.get_by_label("Planned running").fill("10")
    page.get_by_label("Meter (h)", exact=True).first.fill("200")
    page.fill("[name=readings-0-time_date]", "2026-03-21")
    page.get_by_role("button", name="Save", exact=True).click()

    expect(page.locator("#installations-1")).to_contain_text("This is in the future")
    page.set_viewport_size({"width": 390, "height": 800})
    page.get_by_role("button", name="Add another Bearing").click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    found = Axe().run(page).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []
    page.fill("[name=installations-1-installed_date]", "2026-03-01")
    page.get_by_role("button", name="Save", exact=True).click()

    expect(page.get_by_role("heading", level=1)).to_have_text("P-101")
    machine = Equipment.objects.get()
    assert machine.readings.get().time == utc("03-21 05:00")
    # 20 days at the planned 10 h, less the hour that the clocks skip, of bearing B's 20,000 h.
    used = [plant.figures(each, utc("03-21 05:00")).life_used_percent for each in machine.installations.all()]
    assert used == pytest.approx([1 - 1 / 480] * 2)
