"""Uploads to a real `serve`, from a real browser."""

from datetime import datetime, timedelta

from playwright.sync_api import expect

from tests.fixtures.browser import sign_in

WAIT_MS = 120_000


def test_an_import_shows_progress_and_survives_a_kill(service, page, tmp_path):
    start, count = datetime(2010, 1, 1), 100_000
    (tmp_path / "equipment.csv").write_text("tag\nP-101\n")
    lines = (f"P-101,{start + timedelta(hours=hour)},{hour}\n" for hour in range(count))
    (tmp_path / "readings.csv").write_text("equipment,time,hours\n" + "".join(lines))
    sign_in(page, service.add_user("planner"), service.url)
    page.goto(f"{service.url}/import/")
    page.get_by_label("Files").set_input_files([tmp_path / "equipment.csv", tmp_path / "readings.csv"])
    page.get_by_role("button", name="Check the files").click()
    page.get_by_role("button", name="Save these changes").click(timeout=WAIT_MS)
    job_url = page.url
    page.goto("about:blank")

    # The note of progress is there only while the import's transaction is open.
    service.server.wait_for(lambda: list(service.home.glob("import-*.progress")))
    service.server.kill()
    count_readings = "from fleet.models import Reading; print(Reading.objects.count())"
    assert int(service.python(count_readings)) == 0

    service.serve()
    page.goto(job_url)
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_role("heading", name="What changed")).to_be_visible(timeout=WAIT_MS)
    assert int(service.python(count_readings)) == count
