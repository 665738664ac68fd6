from playwright.sync_api import expect

from tests.fixtures.browser import sign_in

PLANT = """
from datetime import timedelta
from django.utils import timezone
from tests.plant import worn
worn(15_700, timezone.now() - timedelta(days=20))
"""


def test_a_reading_changes_the_status_with_no_command_run_by_hand(service, page):
    service.python(PLANT)
    service.add_user("technician")
    sign_in(page, "technician", service.url)
    # The dashboard shows stored figures, so only the service's own worker can fill and change this row.
    row = page.locator("#results tbody tr")
    expect(row).to_contain_text("79.5", timeout=60_000)
    expect(row).to_contain_text("OK")

    row.get_by_role("link").click()
    page.get_by_role("link", name="P-101", exact=True).click()
    page.get_by_role("link", name="Enter a reading").click()
    page.get_by_label("Meter (h)").fill("16100")
    page.get_by_role("button", name="Save the reading").click()
    page.get_by_role("link", name="Bearings", exact=True).click()

    expect(row).to_contain_text("Warning", timeout=60_000)
    expect(row).to_contain_text("80.5")
    expect(page.locator(".tile.is-warning b")).to_have_text("1")
