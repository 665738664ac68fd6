import pytest
from rest_framework.test import APIRequestFactory, force_authenticate

from fleet.logs.api import LogView
from fleet.models import LogBlock
from tests.fleet.logs.support import samples
from tests.plant import machine, site

pytestmark = pytest.mark.django_db
ROW = {"time": "2026-03-01T00:00:00Z", "speed": 50, "signal": 40}


@pytest.fixture
def post(account):
    def send(body, role="planner"):
        request = APIRequestFactory().post("/api/v1/logs/", body, format="json")
        force_authenticate(request, account(role))
        return LogView.as_view()(request)

    return send


def test_rows_are_stored_and_a_retry_changes_nothing(post):
    pump, fan = machine(), machine("F-2", site=site("Paris", time_zone="Europe/Paris"))
    rows = [
        ROW,
        {"time": "2026-03-01T00:10:00Z", "speed": None},
        {"time": "2026-03-01T00:20:00Z", "speed": 50, "signal": None},
        {"time": "2026-03-01T01:00:00", "speed": 10, "equipment": "f-2"},
    ]
    body = {"equipment": "P-101", "interval": "10min", "speed_scale": 30, "rows": rows}
    first, second = post(body), post(body)
    assert (first.status_code, [each["new"] for each in first.data["machines"]]) == (201, [1, 3])
    assert (second.status_code, [each["unchanged"] for each in second.data["machines"]]) == (200, [1, 3])
    assert (samples(pump), samples(fan)) == ([(0, 10, 1500, 40)], [(0, 10, 300, None)])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"time": "2027-03-01T00:00:00Z"}, "future"),
        ({"time": "03/04/2026"}, "ISO 8601"),
        ({"time": "0001-01-01T00:00:00Z"}, "year"),
        ({"speed": 1e300}, "beyond any machine"),
        ({"speed": "NaN"}, "number"),
        ({"signal": 3.4e38}, "too large"),
        ({"equipment": "P-9"}, "no equipment"),
        ({"signl": 40}, "Did you mean signal?"),
    ],
)
def test_one_bad_row_is_named_and_none_is_stored(post, change, cause):
    machine()
    answer = post({"equipment": "P-101", "interval": "10min", "rows": [ROW, ROW | change]})
    assert answer.status_code == 400
    error = answer.data["errors"][0]
    assert (error["row"], error["field"]) == (2, next(iter(change)))
    assert cause in error["message"]
    assert not LogBlock.objects.exists()


def test_faults_of_the_whole_request(post):
    machine()
    assert "equipment: There is no equipment" in post({"equipment": "P-9", "rows": [ROW]}).data["detail"]
    assert "interval" in post({"equipment": "P-101", "rows": [ROW]}).data["detail"]
    assert post({"equipment": "P-101", "rows": []}).status_code == 400


@pytest.mark.parametrize("role", ["viewer", "technician"])
def test_only_planners_add_logs(post, role):
    machine()
    assert post({"equipment": "P-101", "interval": "10min", "rows": [ROW]}, role).status_code == 403
