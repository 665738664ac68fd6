import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.fixtures.browser import sign_in


@pytest.fixture
def visit(transactional_db, live_server, account, page):
    def go(name):
        account("viewer")
        page.goto(live_server.url + reverse(name))
        sign_in(page, "viewer")
        return page

    return go


def test_the_calculator_answers_as_one_types(visit):
    page = visit("calculator")
    result, rating = page.locator("#result"), page.get_by_label("Load rating C")
    expect(result).to_contain_text("2,400 h")

    rating.fill("25")
    page.get_by_label("Load P").fill("10")
    expect(result).to_contain_text("173.6 h")
    expect(result).to_contain_text("15.625")
    expect(result.locator("canvas")).to_be_visible()

    page.get_by_label("Force unit").select_option("lbf")
    expect(rating).to_have_value("5620.224")
    expect(result).to_contain_text("5,620.2 lbf")
    expect(result).to_contain_text("173.6 h")
    page.get_by_label("Force unit").select_option("N")
    expect(page.get_by_label("Load rating C (N)")).to_have_value("25000")

    page.get_by_label("Speed").fill("0")
    expect(page.locator("#id_rpm_error")).to_contain_text("above zero")
    expect(page.get_by_label("Speed")).to_be_focused()
    expect(result).not_to_contain_text("173.6")
    page.get_by_label("Speed").fill("1500")
    page.get_by_label("Load P").fill("25000")
    expect(result.locator("[data-code=overload]")).to_contain_text("reaches the rating C")
    expect(page.locator("#id_rpm_error")).to_have_count(0)

    page.get_by_label("Required C, from a life").check()
    expect(rating).to_be_hidden()
    page.get_by_label("Target life").fill("2400")
    expect(result).to_contain_text("150,000 N")  # 6 · P, since 2,400 h are 6³ million revolutions.
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy results").click()
    assert "Required C: 150,000 N" in page.evaluate("navigator.clipboard.readText()")
    page.get_by_role("button", name="Copy link").click()
    link = page.evaluate("navigator.clipboard.readText()")

    page.get_by_role("link", name="Reset").click()
    expect(rating).to_have_value("45")
    page.goto(link)
    expect(result).to_contain_text("150,000 N")

    page.get_by_role("button", name="Add a duty step").click()
    page.get_by_label("Load P").nth(1).fill("0")
    expect(result).to_contain_text("Step 1 does 100 % of the damage in 50 % of the time")
    page.get_by_role("button", name="Remove step 2").click()
    expect(result).to_contain_text("150,000 N")

    page.route("**/calculator/?*", lambda route: route.fulfill(status=503))
    page.get_by_label("Speed").fill("100")
    expect(page.get_by_text("The service did not answer, so")).to_be_visible()
    expect(page.get_by_role("heading", name="Result")).to_be_hidden()
    page.faults.clear()


@pytest.mark.parametrize("unit", ["kN", "N"])
def test_what_is_typed_before_the_scripts_arrive_is_answered(visit, unit):
    page, held = visit("calculator"), []
    page.wait_for_load_state()
    page.route("**/calculator.js", lambda route: held.append(route))
    with page.expect_request("**/calculator.js"):
        page.reload(wait_until="commit")
    page.get_by_label("Speed").fill("3000")
    page.get_by_label("Force unit").select_option(unit)
    held[0].continue_()
    expect(page.locator("#result")).to_contain_text("1,200 h")  # Half of the 2,400 h at 1,500 r/min.
    expect(page.get_by_label(f"Load rating C ({unit})")).to_have_value({"kN": "45", "N": "45000"}[unit])


def test_loads_from_power_lead_on_to_a_rating(visit):
    page = visit("shaft-loads")
    page.get_by_label("Drive", exact=True).select_option("coupling")
    page.get_by_label("Rotor weight").fill("1000")
    expect(page.get_by_label("Pitch diameter")).to_be_hidden()
    expect(page.locator("#result svg")).to_contain_text("4.9 kN")  # Half of 1,000 kg · 9.807.
    page.get_by_role("link", name="Size A").click()
    expect(page.locator("#result")).to_contain_text("59.24")  # 4.903 · (20,000 · 60 · 1,470 / 10⁶)^(1/3)


@pytest.mark.parametrize(
    ("name", "query", "field"),
    [
        ("calculator", "kind=ball&C=45&parts=on&rpm=10", "id_radial"),
        ("calculator", "kind=ball&C=45&equivalent=1&swings=on", "id_cycles_per_minute"),
        ("calculator", "mode=rating&kind=ball&equivalent=1&rpm=1", "id_target_hours"),
        ("calculator", "kind=ball&C=45&equivalent=1&rpm=1&other_lives_hours=5;x", "id_other_lives_hours"),
        ("calculator", "kind=ball&C=45&equivalent=1&rpm=1&share_percent=50&steps=2&s2-rpm=-1", "id_s2-rpm"),
        ("calculator", "kind=ball&C=4%005&equivalent=1&rpm=1&steps=x", "id_C"),
        ("shaft-loads", "power_kw=5&rpm=100&drive=chain&span_mm=100&overhang_mm=5", "id_pitch_diameter_mm"),
        ("shaft-loads", "power_kw=5&rpm=100&span_mm=100", "id_rotor_kg"),
        ("shaft-loads", "power_kw=5&rpm=0&span_mm=100", "id_rpm"),
    ],
)
def test_a_fault_shows_at_a_field_that_is_in_view(signed_in, name, query, field):
    response = signed_in("viewer").get(f"{reverse(name)}?{query}")
    assert f'id="{field}_error"' in response.text
    assert "No result yet" in response.text
