from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from fleet.models import Installation, Shutdown
from scheduling.models import Assessment, Calibration
from scheduling.refresh import refresh_all
from scheduling.risks.ranking import ranked_bearings, ranked_machines
from scheduling.risks.spares import Spares, spares_by_bearing
from tests import plant

pytestmark = pytest.mark.django_db
NOW = plant.utc("03-01")


def iso_percent(hours, more):
    """Bearing B's chance, from ISO 281's a1 read backwards."""
    before, after = (0.9 ** (((each / 20_000 - 0.05) / 0.95) ** 1.5) for each in (hours, hours + more))
    return 100 * (1 - after / before)


def ranked(rank, horizon="soon"):
    refresh_all(NOW)
    return list(rank(Assessment.objects.all(), horizon))


def test_both_chances_are_given_survival_so_far():
    plant.worn(10_000, NOW)
    plant.saved(Shutdown(site=plant.site(), start=date(2026, 3, 31), end=date(2026, 4, 2)))
    (row,) = ranked(ranked_bearings)
    assert (row.soon, row.shutdown) == pytest.approx((iso_percent(10_000, 900), iso_percent(10_000, 300)))


def test_criticality_can_outrank_a_greater_chance():
    plant.worn(18_000, NOW, tag="low", criticality="low")
    plant.worn(8_000, NOW, tag="critical", criticality="critical")
    plant.worn(500, NOW, per_day=1, tag="new", criticality="critical")
    for horizon in ("soon", "shutdown"):
        assert [row.equipment.tag for row in ranked(ranked_bearings, horizon)] == ["critical", "low", "new"]
        assert [row["tag"] for row in ranked(ranked_machines, horizon)] == ["critical", "low", "new"]


def test_a_machine_fails_when_any_of_its_bearings_does_and_unknown_ones_are_counted_apart():
    first = plant.worn(10_000, NOW)
    plant.fit(first.equipment, first.installed, "Fan end")
    unknown = plant.fit(first.equipment, first.installed, "Idler")
    refresh_all(NOW)
    Assessment.objects.filter(pk=unknown.pk).update(status="unknown", risk_90_days_percent=None)
    chance = iso_percent(10_000, 900) / 100
    (row,) = ranked_machines(Assessment.objects.all(), "soon")
    assert (row["bearings"], row["known"], row["shutdown"]) == (3, 2, None)
    assert row["soon"] == pytest.approx(100 * (1 - (1 - chance) ** 2))
    spares = spares_by_bearing(Assessment.objects.all())[first.bearing_id]
    assert (spares.expected_failures, spares.stock, spares.unknown) == (pytest.approx(2 * chance), 0, 1)


def test_many_certain_failures_do_not_break_the_sum():
    first = plant.worn(10_000, NOW)
    for number in range(30):
        plant.fit(first.equipment, first.installed, str(number))
    refresh_all(NOW)
    Assessment.objects.update(risk_90_days_percent=100)
    assert ranked_machines(Assessment.objects.all(), "soon")[0]["soon"] == 100


def test_a_failed_pair_takes_two_from_stock():
    installation = plant.worn(10_000, NOW)
    refresh_all(NOW)
    Installation.objects.update(arrangement="pair")
    Assessment.objects.update(risk_90_days_percent=10)
    assert spares_by_bearing(Assessment.objects.all()) == {installation.bearing_id: Spares(0.2, 2, 0)}


@pytest.mark.parametrize("show", ["", "machines"])
def test_the_page_names_the_model_and_where_it_leaves_the_standard(signed_in, show):
    plant.worn(19_000, NOW, tag="inside")
    plant.worn(19_200, NOW, tag="<b>past")
    site = plant.site("Other")
    plant.worn(30_000, NOW, tag="fitted", site=site)
    Calibration.objects.create(group="site", value=site.pk, label="Other", factor=0.4, shape=2, adopted_at=NOW)
    refresh_all(NOW)
    client = signed_in("viewer")

    def table(q):
        return client.get(reverse("risk"), {"show": show, "q": q}).text.split("<tbody>")[1].split("</tbody>")[0]

    assert "ISO 281" in table("inside") and "extrapolated" not in table("inside")
    assert "extrapolated" in table("past") and "&lt;b&gt;past" in table("past")
    assert "Field life 0.4" in table("fitted") and "extrapolated" not in table("fitted")
    export = b"".join(client.get(reverse("risk"), {"show": show, "export": "csv"}).streaming_content).decode()
    assert f"{iso_percent(19_200, 900):.4f},,ISO 281," in export.splitlines()[2]


@pytest.mark.parametrize("show", ["", "machines"])
def test_every_column_sorts_and_more_rows_cost_no_more_queries(signed_in, show):
    client = signed_in("viewer")

    def page(**query):
        with CaptureQueriesContext(connection) as queries:
            response = client.get(reverse("risk"), {"show": show, **query})
        return response, len(queries)

    assert "Nothing matches" in page(site="x", until="x")[0].text
    plant.worn(9000, NOW, tag="first")
    refresh_all(NOW)
    response, count = page()
    for number in range(3):
        plant.worn(10_000 + number, NOW, tag=f"more{number}")
    refresh_all(NOW)
    for column in response.context["table"].columns:
        assert page(sort=f"-{column.name}")[1] == count
    text = page(sort="soon")[0].text
    assert text.index("first") < text.index("more0") < text.index("more2")


def test_a_service_with_no_site_needs_no_spares():
    assert spares_by_bearing(Assessment.objects.filter(site__in=[])) == {}
