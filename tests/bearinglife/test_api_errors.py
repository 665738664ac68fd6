"""One error shape, whatever goes wrong. `Caller` and `error_of` check the shape."""

import json

import pytest
from django.db import OperationalError
from django.test import Client

from fleet.api.resource import Resource
from tests.fixtures.api import Caller, error_of, places

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("path", ["", "status/", "schema/", "calculate/", "logs/"])
def test_without_a_good_token(path):
    response = Client().get(f"/api/v1/{path}")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Token")
    assert "create_token" in error_of(response)["detail"]
    for token in ("wrong", "two words", "", "é"):
        assert Caller(token).get(path, 401)["code"] == "not_authenticated"


def test_what_is_refused_before_the_body_is_read(api):
    planner = api("planner")
    client = planner.client
    answers = [
        client.get("/api/v1/sites/", headers={"Host": "other.example"}),
        client.get("/api/v2/sites/"),
        client.put("/api/v1/status/"),
        client.get("/api/v1/sites/", headers={"Accept": "text/csv"}),
        client.post("/api/v1/sites/", b" " * 3_000_000, "application/json"),
        client.post("/api/v1/sites/", {"name": "Works"}),
    ]
    assert [each.status_code for each in answers] == [400, 404, 405, 406, 413, 415]
    assert len({error_of(each)["code"] for each in answers}) == len(answers)
    assert "10,000 rows" in planner.post("readings/", [{}] * 10_001, 400)["detail"]


def test_a_post_without_its_slash_stays_a_post(api):
    response = api("planner").client.post("/api/v1/readings", [], "application/json")
    assert (response.status_code, response["Location"]) == (308, "/api/v1/readings/")


def test_a_session_needs_its_csrf_token(account):
    client = Client(enforce_csrf_checks=True)
    client.force_login(account("planner"))
    assert "CSRF" in error_of(client.post("/api/v1/sites/", {"name": "Works"}, "application/json"))["detail"]


@pytest.mark.parametrize("path", ["bearings/", "calculate/", "logs/", "work/"])
def test_a_body_that_is_not_a_row(api, path):
    planner = api("planner")
    bodies = [b"{", b"\xff\xfe\xfd", b"null", b"7", b"[[]]", b"[null]", b"[" * 100_000, b"[" * 500 + b"]" * 500]
    for body in [*bodies, b'{"a": 1, "a": 2}', b'{"\\ud800": 1}', b'{"C": %s}' % (b"9" * 5000)]:
        planner.post(path, body, 400)


@pytest.mark.parametrize(
    ("field", "values"),
    [
        ("C_kN", ["NaN", "-Infinity", "1e999", "9" * 400, '"nan"', "true", "null", "[1]", "0"]),
        ("designation", ['"a\\u0000b"', '"\\ud800"', '" "', "NaN", json.dumps("x" * 101)]),
        ("kind", ['"\\ud800"', "{}", '""']),
    ],
)
def test_a_hostile_value_is_named_by_row_and_field(api, field, values):
    planner, good = api("planner"), {"designation": "B", "kind": "ball", "C_kN": 30}
    for value in values:
        body = json.dumps([good, good | {field: "?"}]).replace('"?"', value).encode()
        assert places(planner.post("bearings/", body, 400)) == [(2, field)], value
    assert planner.rows("bearings/") == []


def test_windows_encodings_are_read(api):
    for encoding in ("utf-16", "utf-8-sig"):
        body = json.dumps({"name": f"Łódź {encoding}"}, ensure_ascii=False).encode(encoding)
        assert api("planner").post("sites/", body)["name"] == f"Łódź {encoding}"


def test_the_calculator_names_the_step(api):
    steps = [{"share_percent": 50, "rpm": 1500, "equivalent": 5}, {"share_percent": 50, "rpm": -1, "equivalent": 5}]
    assert places(api("viewer").post("calculate/", {"kind": "ball", "C": 45, "steps": steps}, 400)) == [(2, "rpm")]


def test_each_token_has_its_own_rate_limit(api, settings, time_machine):
    settings.API_REQUESTS_PER_MINUTE = 2
    time_machine.move_to("2026-03-01T12:00:45Z", tick=False)
    eager, other = api("viewer"), api("viewer")
    answers = [eager.client.get("/api/v1/sites/") for _ in range(3)]
    assert [each.status_code for each in answers] == [200, 200, 429]
    assert (error_of(answers[2])["code"], answers[2]["Retry-After"]) == ("throttled", "15")
    other.get("sites/")
    time_machine.shift(15)
    eager.get("sites/")


@pytest.mark.parametrize(("error", "status"), [(OperationalError("secret"), 503), (KeyError("secret"), 500)])
def test_a_failure_of_the_service(api, monkeypatch, error, status):
    def fail(*_):
        raise error

    monkeypatch.setattr(Resource, "page", fail)
    viewer = api("viewer")
    viewer.client.raise_request_exception = False
    assert "secret" not in str(viewer.get("sites/", status))
