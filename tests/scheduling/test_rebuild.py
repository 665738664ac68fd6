"""Conclusions can be thrown away: no sequence of edits leaves a trace that the facts do not explain."""

import contextlib
from datetime import timedelta

from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.django import TestCase

from fleet import services
from fleet.models import DutyChange, Installation, Reading, Runtime
from fleet.services import Entry, Rejected
from scheduling.models import Assessment, MachineState
from scheduling.refresh import refresh_all
from tests.plant import duty, fit, machine, saved, utc

START, NOW = utc("01-01"), utc("06-01")
days, jitter, pick = st.integers(0, 140), st.integers(-90, 90), st.integers(0, 50)
edits = st.one_of(
    st.tuples(st.just("read"), days, jitter),
    st.tuples(st.just("read"), days, jitter),
    st.tuples(st.just("new meter"), days, jitter),
    st.tuples(st.just("correct"), pick, jitter),
    st.tuples(st.just("void"), pick, jitter),
    st.tuples(st.just("runtime"), days, st.integers(0, 24)),
    st.tuples(st.just("duty"), days, st.integers(2, 6)),
    st.tuples(st.just("replace"), days, jitter),
)


def apply(pump, what, number, amount):
    time, readings = START + timedelta(days=number), list(pump.readings.valid().order_by("time"))
    chosen = readings[number % len(readings)] if readings else None
    if what in ("read", "new meter"):
        event = "new_meter" if what == "new meter" else ""
        services.add_reading(Entry(pump.pk, time, 100 + 12 * number + amount, event), author=None)
    elif what == "correct" and chosen:
        services.correct_reading(chosen, services.entry_of(chosen)._replace(hours=chosen.hours + amount), author=None)
    elif what == "void" and chosen:
        services.void_reading(chosen, author=None)
    elif what == "runtime":
        saved(Runtime(equipment=pump, start=time, end=time + timedelta(days=1), hours=amount))
    elif what == "duty":
        saved(DutyChange(equipment=pump, start=time, duty_cycle=duty(f"{amount} kN", radial_kn=amount)))
    elif what == "replace":
        services.replace_bearing(pump.installations.get(removed=None), at=time, reason="planned", author=None)


def twin_of(pump):
    """Another machine with the same facts, entered once and in order."""
    twin = machine("Twin", hours_per_day=pump.hours_per_day)
    entries = [
        services.entry_of(each)._replace(equipment_id=twin.pk) for each in pump.readings.valid().order_by("time")
    ]
    services.add_readings(entries, author=None)
    for model in (Runtime, DutyChange, Installation):
        rows = model.objects.filter(equipment=pump).values()
        services.save_all([model(**{**row, "id": None, "equipment_id": twin.pk}) for row in rows], author=None)
    return twin


def stored(equipment):
    rows = Assessment.objects.filter(equipment=equipment).order_by("installation__installed").values()
    codes = [[each["code"] for each in row["warnings"]] for row in rows]
    return [
        {**row, "installation_id": 0, "equipment_id": 0, "warnings": each}
        for row, each in zip(rows, codes, strict=True)
    ]


class TestRebuild(TestCase):
    @settings(max_examples=30)
    @given(st.lists(edits, min_size=4, max_size=14), st.sampled_from([None, 9]))
    def test_any_order_of_entries_corrections_and_voids_ends_at_the_figures_of_a_rebuild(self, steps, planned):
        pump = machine(hours_per_day=planned)
        fit(pump, START - timedelta(days=10), prior_percent=70)
        for step in steps:
            with contextlib.suppress(Rejected), transaction.atomic():
                apply(pump, *step)
            refresh_all(NOW)
        step_by_step = stored(pump)
        assert len(step_by_step) == pump.installations.count()

        twin = twin_of(pump)
        Assessment.objects.all().delete()
        MachineState.objects.all().delete()
        refresh_all(NOW)
        assert stored(pump) == step_by_step
        assert stored(twin) == step_by_step
        assert Reading.objects.filter(equipment=twin).count() == pump.readings.valid().count()
