import io
import json
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command

from tests import plant

pytestmark = pytest.mark.django_db


def backtest(*arguments):
    out = io.StringIO()
    call_command("backtest", *arguments, stdout=out)
    return out.getvalue()


def test_it_prints_our_error_and_coverage_beside_the_four_averages():
    machine = plant.machine()
    plant.machine("Follower", hours_from=machine)
    # 10 h a day for 365 days, then 12 for 180: every method says 10.
    for day, hours in ((0, 0), (365, 3650), (545, 5810)):
        plant.read(machine, plant.utc("2020-01-01") + timedelta(days=day), hours)
    answer = json.loads(backtest("--format", "json", "--site", "works"))
    assert (answer["machines"], answer["forecasts"], answer["error"], answer["coverage"]) == (1, 1, 2, 1)
    assert answer["average_errors"] == {"all time": 2, "last 30 days": 2, "last 90 days": 2, "last 365 days": 2}
    assert backtest().count("2.000") == 5


@pytest.mark.parametrize(
    ("arguments", "cause"), [((), "Nothing to replay"), (("--every", "0"), "--every"), (("--site", "x"), "no site")]
)
def test_it_says_why_there_is_no_score(arguments, cause):
    plant.machine()
    with pytest.raises(CommandError, match=cause):
        backtest(*arguments)
