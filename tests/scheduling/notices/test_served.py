"""From a command in another process, through `serve` alone, to a mail, and from its link to a finished job."""

import re

from tests.fixtures.browser import sign_in
from tests.fixtures.processes import wait_for
from tests.scheduling.notices.telling import ANN, write_plant


def test_serve_delivers_an_alert_whose_link_leads_to_a_completed_replacement(new_service, mail_server, page, tmp_path):
    service = new_service(EMAIL_URL=mail_server.url).serve()
    service.run("import_data", write_plant(tmp_path, 1, 21_000))
    service.add_user("planner")
    (mail,) = wait_for(lambda: mail_server.to(ANN), "the alert", seconds=120)

    page.set_content(mail.html)
    page.get_by_role("link", name="P-0000 Drive end").click()
    sign_in(page, "planner")
    assert page.url == re.search(r"http\S+/bearings/\d+/", mail.text)[0]
    page.get_by_text("Acknowledge or snooze").click()
    page.get_by_label("Note").fill("Spare is in stock")
    page.get_by_role("button", name="Acknowledge").click()
    page.get_by_text("planner: Spare is in stock").wait_for()

    page.get_by_role("link", name="Plan a replacement").click()
    page.get_by_role("button", name="Save the plan").click()
    page.get_by_role("link", name="Complete the work").click()
    page.locator("[name=reason][value=planned]").check()
    with page.expect_navigation():
        page.get_by_role("button", name="Record the replacement").click()

    page.goto(f"{service.url}/alerts/")
    page.get_by_text("No alert is open.").wait_for()
    (row,) = service.status()
    assert (row["status"], round(row["life_used_percent"])) == ("ok", 0)
    assert len(mail_server.to(ANN)) == 1
