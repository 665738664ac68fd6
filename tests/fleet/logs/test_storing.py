import math
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from django.db import connection

from fleet.logs import blocks, sorting
from fleet.logs.rows import Rows
from fleet.logs.samples import stream_samples
from fleet.logs.storing import store_log
from fleet.models import LogBlock
from fleet.services import Rejected
from tests.plant import machine, utc

pytestmark = pytest.mark.django_db
NOW = utc("12-01")
T0 = utc("03-01").timestamp()


def stored(equipment):
    """(start, end, speed), in seconds from T0."""
    return [
        (start - T0, end - T0, rpm)
        for each in stream_samples(equipment.pk, NOW)
        for start, end, rpm in zip(each.start.tolist(), each.end.tolist(), each.rpm.tolist(), strict=True)
    ]


def log(equipment, seconds, rpm, signal=None, interval_s=None):
    return store_log(equipment, T0 + np.array(seconds), rpm, signal, interval_s=interval_s, now=NOW)


def test_a_row_holds_until_the_next_for_at_most_the_interval():
    pump = machine()
    log(pump, [0, 300, 3600], [100, 200, 300], interval_s=600)
    assert stored(pump) == [(0, 300, 100), (300, 900, 200), (3600, 4200, 300)]


def test_a_blank_is_a_gap_and_a_zero_is_a_stop():
    pump = machine()
    outcome = log(pump, [0, 3600, 7200, 10800, 14400], [100, math.nan, 0, 100, -100], [1, 1, math.nan, math.nan, 1])
    assert stored(pump) == [(0, 3600, 100), (7200, 10800, 0), (14400, 18000, -100)]
    assert (outcome.running_hours, outcome.stopped_hours, outcome.gap_hours) == (2, 1, 2)


def test_the_later_import_wins_but_a_blank_erases_nothing():
    pump = machine()
    log(pump, [0, 600, 1200], [100, 100, 100])
    outcome = log(pump, [600, 1200, 1800], [200, math.nan, 200])
    assert stored(pump) == [(0, 600, 100), (600, 1200, 200), (1200, 1800, 100), (1800, 2400, 200)]
    assert (outcome.new, outcome.changed, outcome.unchanged) == (1, 1, 1)


def test_storing_twice_writes_nothing():
    pump = machine()
    log(pump, [0, 600, 1200], [100, math.nan, 0])
    before = list(LogBlock.objects.values())
    assert log(pump, [0, 600, 1200], [100, math.nan, 0]).unchanged == 3
    assert list(LogBlock.objects.values()) == before


def test_a_single_row_takes_the_interval_of_the_log_so_far():
    pump = machine()
    with pytest.raises(Rejected, match="does not show the interval"):
        log(pump, [0], [100])
    log(pump, [0, 600], 100)
    log(pump, [1200], 200)
    assert stored(pump)[-1] == (1200, 1800, 200)


@pytest.mark.parametrize("seed", range(6))
def test_any_batches_in_any_order_give_what_a_dictionary_gives(seed, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_ROWS", 7)
    monkeypatch.setattr(sorting, "RUN_ROWS", 8)
    chance, pump, rows = random.Random(seed), machine(), {}
    for _ in range(8):
        times = [chance.randrange(0, 9000, 60) for _ in range(chance.randint(1, 40))]
        speeds = [chance.choice([math.nan, 0, 100, 200, 300]) for _ in times]
        hold = chance.choice([60, 300])
        log(pump, times, speeds, interval_s=hold)
        for time, rpm in zip(times, speeds, strict=True):
            if time not in rows or not math.isnan(rpm):
                rows[time] = (rpm, hold)
    times = sorted(rows)
    expected = [
        (time, min(time + rows[time][1], following), rows[time][0])
        for time, following in zip(times, [*times[1:], math.inf], strict=True)
        if not math.isnan(rows[time][0])
    ]
    assert stored(pump) == expected
    hours = sum(end - start for start, end, _ in expected) / 3600
    assert sum(LogBlock.objects.values_list("logged_hours", flat=True)) == pytest.approx(hours)


def test_faults_are_given_by_index_and_nothing_is_stored():
    with pytest.raises(Rejected) as refused:
        log(machine(), [0, 600, 1e9, math.nan], [100, 9e9, 100, 100], [3.4e38, 1, 1, 1])
    found = [(fault.index, fault.field) for fault in refused.value.faults]
    assert found == [(0, "signal"), (1, "speed"), (2, "time"), (3, "time")]
    assert not LogBlock.objects.exists()


def test_a_machine_that_takes_its_hours_from_another_has_no_log():
    with pytest.raises(Rejected, match="takes its hours from M-1"):
        log(machine(hours_from=machine("M-1")), [0, 600], 100)


@pytest.mark.django_db(transaction=True)
def test_writers_that_race_on_one_machine_lose_no_row():
    if connection.vendor != "postgresql":
        pytest.skip("SQLite has one writer at a time")
    pump = machine()

    def write(first):
        try:
            for step in range(first, 20, 4):
                log(pump, [600 * step], 100, interval_s=600)
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(4)))
    assert stored(pump) == [(600 * step, 600 * step + 600, 100) for step in range(20)]


def test_blocks_of_the_first_format_stay_readable():
    # Written by version 1: two rows ten minutes apart from 1 March 2026, the second with no signal.
    rows = Rows.unpack(
        bytes.fromhex("01780163b8b371d91c46068603ea9c0c20804e1b8380e27407b0248c38e07d00c2fc510f007f4f0ada")
    )
    assert rows.time_ms.tolist() == [T0 * 1000, T0 * 1000 + 600_000]
    assert (rows.hold_ms.tolist(), rows.rpm.tolist()) == ([600_000, 600_000], [1480.3, 0])
    np.testing.assert_array_equal(rows.signal, [-55.5, math.nan])
