"""A planner's first day, in a browser: from an empty service and the plant's own list to dates and an alert mail."""

import re
from datetime import datetime, timedelta

import openpyxl
from playwright.sync_api import expect

from tests.fixtures.accounts import PASSWORD

WAIT_MS = 90_000
TITLES = "Tag ,Description,Area,Motor kW,RPM,Drive,DE bearing,NDE bearing,Date last changed,Hrs/day,"
TITLES += "Meter,Meter date,Remarks"
BEARINGS = [
    ("6309-2Z/C3", "6309-2Z/C3"),
    ("SKF 6312", "6310"),
    ("6206 ", "6205 2RS"),
    ("22212 E", "22212 E"),
    ("NU 310", "UC 208"),
]
ASSUMED = {"Pulley": "200", "Overhang": "100", "Span": "400", "Rotor (kg)": "60", "Rotor at": "550", "Thrust": "0"}


def write_list(path):
    """Ten pumps, of which eight are coupled, and ten fans on belts. All are made up. F-219 has no date."""
    book, today = openpyxl.Workbook(), datetime.now().replace(hour=0, minute=0, second=0, microsecond=0)
    sheet = book.active
    sheet.title = "Pumps & fans"
    for row in (["Riverside works - rotating equipment"], [], TITLES.split(",")):
        sheet.append(row)
    for n in range(20):
        names = (f" P-1{n:02}", f"Water pump {n}") if n < 10 else (f"F-2{n:02} ", f"Extract fan {n}")
        motor = [7.5, "15 kW", 22, 30][n % 4], [1480, 2950, "980"][n % 3], "Direct" if n < 8 else "V-belt"
        changed = None if n == 19 else "25/06/2023" if n % 4 == 1 else today - timedelta(days=300 + 90 * n)
        meter = (12_000 + n, today - timedelta(days=5)) if n % 2 else (None, None)
        remark = "noisy" if n == 3 else None
        sheet.append([*names, "Utilities ", *motor, *BEARINGS[n % 5], changed, [24, 16, 8][n % 3], *meter, remark])
    book.save(path)
    return path


def test_a_planner_gets_from_a_machine_list_to_dates_and_a_mail(new_service, mail_server, page, tmp_path):
    service = new_service(EMAIL_URL=mail_server.url).serve()
    page.set_default_timeout(WAIT_MS)
    main = page.locator("main")
    page.goto(service.printed(r"(http\S+token\S+)"))
    page.get_by_label("Username").fill("planner")
    page.get_by_label("Email address").fill("planner@plant.example")
    for box in page.locator("[type=password]").all():
        box.fill(PASSWORD)
    page.get_by_role("button", name="Make the account").click()

    page.get_by_role("link", name="Import your spreadsheets").click()
    page.get_by_label("Files").set_input_files(write_list(tmp_path / "rotating.xlsx"))
    page.get_by_role("button", name="Check the files").click()
    page.get_by_label("Name of the site").fill("Riverside")
    page.get_by_label("Time zone").select_option("America/Chicago")
    expect(page.get_by_label("Ratings for 6309-2Z/C3")).to_have_value("6309")
    expect(page.get_by_label("Ratings for NU 310")).to_have_value("")
    page.get_by_label("Ratings for NU 310").select_option("NU 310 ECP")
    page.get_by_role("button", name="Check with these answers").click()
    expect(main).to_contain_text("the bearings of these are left out: F-219", timeout=WAIT_MS)
    page.get_by_role("button", name="Save these changes").click()

    page.get_by_role("link", name="Next: work out the loads").click()
    for label, value in ASSUMED.items():
        page.locator(".field-row").get_by_label(label).fill(value)
    page.get_by_role("button", name="Work out the loads").click()
    expect(main).to_contain_text("Loads for 11 of 19 machines", timeout=WAIT_MS)
    page.get_by_role("button", name="Save", exact=True).click()

    fan = page.get_by_role("row").filter(has_text="F-212").first
    expect(fan).to_contain_text(re.compile("overdue.*assumed loads", re.IGNORECASE | re.DOTALL), timeout=WAIT_MS)
    expect(page.get_by_role("row").filter(has_text="P-101").first).to_contain_text("Unknown")
    expect(main).to_contain_text("8 machines have no loads")
    expect(main).to_contain_text("11 machines with assumed loads")

    main.get_by_role("link", name="subscriptions").click()
    page.get_by_role("button", name="Subscribe").click()
    service.server.wait_for(lambda: mail_server.messages)
    mail = mail_server.to("planner@plant.example")[0]
    assert "F-212" in mail.text
    assert "The loads are assumed, not checked." in mail.text
