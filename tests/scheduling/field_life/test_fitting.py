from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError

from scheduling.field_life.adoption import adopt, withdraw
from scheduling.field_life.fitting import fit_groups
from scheduling.field_life.groups import failure_modes, members, repeat_failures, tallies, tally_of
from scheduling.models import Assessment, Calibration
from scheduling.refresh import refresh_all
from tests import plant
from tests.plant import utc
from tests.scheduling.field_life.failures import NOW, failing_plant

pytestmark = pytest.mark.django_db


def fitted(group):
    return fit_groups([tally_of(**group)])[0]


def removed(machine, days, position="DE", reason="failed", **fields):
    start = utc("2020-01-01")
    return plant.fit(machine, start, position, removed=start + timedelta(days=days), reason=reason, **fields)


def group_b():
    refresh_all(NOW)
    return {"group": "designation", "value": str(plant.bearing_b().pk)}


def test_a_fleet_whose_true_life_is_0_4_of_its_rating_is_found_out():
    result = fitted(failing_plant(machines=36))
    b10, shape = result.fit.b10, result.fit.shape
    assert 0.3 < b10.low < 0.4 < b10.high < 0.5
    assert shape.low < 2 < shape.high
    assert result.sentence == f"These reach {b10.value:.2g} of their rated life ({b10.low:.2g} to {b10.high:.2g})."
    assert result.lives.censored == result.tally.removed + 36


def test_every_sort_of_group_finds_the_same_bearings():
    factor = fitted(failing_plant(machines=3)).fit.b10.value
    for sort, label in (("kind", "Ball"), ("site", "Works")):
        (result,) = fit_groups(tallies(sort))
        assert (result.tally.label, result.fit.b10.value) == (label, pytest.approx(factor))
    assert tallies("machine_class") == []


@pytest.mark.parametrize("sort", ["site", "machine_class"])
def test_groups_fitted_together_keep_their_own_lives(sort):
    days = {"continuous": range(100, 700, 100), "critical": range(10, 60, 10), "household": [7]}
    for name, lives in days.items():
        machine = plant.machine(name, site=plant.site(name), machine_class=name, hours_per_day=20)
        for each in lives:
            removed(machine, each, position=str(each))
    refresh_all(NOW)
    long, short, few = fit_groups(tallies(sort))
    assert sorted(long.lives.life) == pytest.approx([0.1, 0.2, 0.3, 0.4, 0.5, 0.6])
    assert sorted(short.lives.life) == pytest.approx([0.01, 0.02, 0.03, 0.04, 0.05])
    assert (few.tally.failed, few.fit) == (1, None)
    assert fit_groups([few.tally])[0].problem.startswith("Too few failures")


def test_life_used_before_fitting_is_where_the_record_begins():
    machine = plant.machine(hours_per_day=20, reliability_percent=95)
    for days in (100, 200, 300, 400, 500):
        removed(machine, days, position=str(days), prior_percent=50 * (days == 100))
    lives = fitted(group_b()).lives
    # 20 h a day is 0.001 of L10h a day. Half of the life at 95 % is 0.5 · 0.64 of L10h.
    assert sorted(lives.life) == pytest.approx([0.2, 0.3, 0.4, 0.32 + 0.1, 0.5])
    assert sorted(lives.entry) == pytest.approx([0, 0, 0, 0, 0.32])


def test_failures_with_no_known_life_are_counted_apart_and_cannot_make_up_a_fit():
    known, unknown, idle = (plant.machine(tag, hours_per_day=h) for tag, h in (("A", 20), ("B", None), ("C", 0)))
    for days in (100, 200, 300, 400):
        removed(known, days, position=str(days))
    removed(unknown, 50)
    removed(idle, 50, prior_percent=10)
    removed(unknown, 50, position="NDE", reason="")
    group = group_b()
    result = fitted(group)
    assert (result.fit, result.failures_left_out, result.others_left_out, result.tally.unexplained) == (None, 2, 1, 1)
    with pytest.raises(ValidationError, match="Too few failures for a fit: 4 with a known life"):
        adopt(**group, user=None, now=NOW)


def test_modes_are_counted_and_positions_that_fail_again_are_named():
    machine = plant.machine(hours_per_day=20)
    removed(machine, 100, failure_mode="wear")
    plant.fit(machine, utc("2021-01-01"), "de", removed=utc("2021-10-28"), reason="failed", failure_mode="wear")
    removed(machine, 100, position="NDE")
    plant.fit(machine, utc("2021-01-01"), "NDE", removed=utc("2022-01-01"), reason="planned", failure_mode="fatigue")
    installations = members(**group_b())
    assert failure_modes(installations) == [("Wear", 2), ("Not recorded", 1)]
    (row,) = repeat_failures(installations)
    # 100 and 300 days at 0.1 % a day.
    assert (row["position_key"], row["failures"], row["mean_life_used_percent"]) == ("de", 2, pytest.approx(20))


def test_an_adopted_factor_moves_dates_but_never_the_next_fit_and_can_be_withdrawn(django_user_model):
    group, planner = failing_plant(machines=6), django_user_model.objects.create(username="planner")

    def stored(*fields):
        refresh_all(NOW)
        return list(Assessment.objects.in_service().order_by("pk").values_list(*fields))

    before, fit = stored("replace_by", "life_used_percent"), fitted(group).fit
    calibration = adopt(**group, user=planner, now=NOW, seen=fit.b10.value)
    assert (calibration.factor, calibration.factor_low, calibration.adopted_by) == (fit.b10.value, fit.b10.low, planner)
    assert stored("iso_replace_by", "life_used_percent") == before
    assert all(new < old for (new,), (old, _) in zip(stored("replace_by"), before, strict=True))
    assert fitted(group).fit.b10.value == pytest.approx(fit.b10.value, rel=1e-6)

    withdraw(calibration, user=planner, now=NOW)
    assert stored("replace_by", "life_used_percent") == before
    assert Calibration.objects.get().withdrawn_by == planner
    with pytest.raises(ValidationError, match="already"):
        withdraw(calibration, user=None, now=NOW)


def test_adopting_again_keeps_the_earlier_decision_on_record():
    group = failing_plant(machines=3)
    later = NOW + timedelta(hours=1)
    adopt(**group, user=None, now=NOW)
    adopt(**group, user=None, now=later)
    assert list(Calibration.objects.order_by("pk").values_list("withdrawn_at", flat=True)) == [later, None]


def test_a_factor_other_than_the_one_shown_is_not_adopted():
    with pytest.raises(ValidationError, match="has changed"):
        adopt(**failing_plant(machines=3), user=None, now=NOW, seen=0.9)
    assert not Calibration.objects.exists()


def test_a_factor_that_can_only_be_a_wrong_load_is_not_adopted():
    machine = plant.machine(hours_per_day=20)
    for days in (1, 2, 3, 4, 5):
        removed(machine, days, position=str(days))
    with pytest.raises(ValidationError, match="too far from the rating"):
        adopt(**group_b(), user=None, now=NOW)
