"""The OpenAPI document, its page, and the manual's examples."""

import json
import re
import shutil
import subprocess

import pytest
import schemathesis
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema
from hypothesis import Phase, given, settings
from schemathesis.specs.openapi.checks import response_schema_conformance

from bearinglife.api.views import document
from fleet.exchange.registry import tables
from scheduling.refresh import refresh_all
from tests import plant
from tests.fixtures.browser import sign_in
from tests.fixtures.service import ROOT


def test_the_document_is_valid_and_has_every_table(api):
    document.cache_clear()
    GENERATOR_STATS.reset()
    served = api("viewer").get("schema/")
    assert not GENERATOR_STATS, "drf-spectacular had to guess: see its warnings"
    validate_schema(served)
    assert {f"/api/v1/{name}/" for name in (*tables(), "status", "alerts", "work")} <= served["paths"].keys()
    assert served["paths"]["/api/v1/status/"]["get"]["security"] == [{"tokenAuth": []}]


def test_generated_requests_meet_no_500_and_answers_fit_the_document(api, live_server):
    plant.worn(21_000, plant.utc("03-01"))
    refresh_all(plant.utc("03-01"))
    caller = api("planner")
    headers = {"Authorization": caller.client.defaults["HTTP_AUTHORIZATION"]}
    statuses = set()

    def send(case):
        checks = [schemathesis.checks.not_a_server_error, response_schema_conformance]
        statuses.add(case.call_and_validate(live_server.url, headers=headers, checks=checks).status_code)

    for operation in schemathesis.openapi.from_dict(caller.get("schema/")).get_all_operations():
        _try(operation.ok().as_strategy(), send)
    assert {200, 201, 400, 404} <= statuses


def _try(cases, send):
    @settings(max_examples=2, phases=[Phase.generate])
    @given(cases)
    def run(case):
        send(case)

    run()


def test_the_page_works_offline_and_under_the_content_security_policy(live_server, page, account):
    account("planner")
    sign_in(page, "planner", live_server.url)
    page.goto(f"{live_server.url}/api/v1/docs/")
    adding = page.locator("#operations-calculator-calculate_create")
    adding.locator(".opblock-summary-control").click()
    adding.get_by_role("button", name="Try it out").click()
    with page.expect_response("**/calculate/") as answer:
        adding.get_by_role("button", name="Execute").click()
    # (45 / 7.5)³ million revolutions at 1,500 r/min.
    assert answer.value.json()["L10_hours"] == pytest.approx(2400)


@pytest.mark.skipif(not shutil.which("curl"), reason="the examples use curl")
def test_every_example_in_the_manual(service):
    manual = (ROOT / "docs" / "api.md").read_text()
    script = "\n".join(re.findall(r"```sh\n(.*?)```", manual, re.DOTALL))
    env = service.env | {"URL": service.url, "no_proxy": "127.0.0.1"}
    done = subprocess.run(["bash", "-ec", script], env=env, capture_output=True, text=True, timeout=120, check=True)
    *answers, refusal = [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")]
    assert len(answers) + 1 == script.count("\napi ")
    assert [answer for answer in answers if "errors" in answer or answer.get("results") == []] == []
    assert refusal == json.loads(re.search(r"```json\n(.*?)```", manual, re.DOTALL)[1])
