"""Public exports, unedited. Each expected figure is counted here from the file with the csv module."""

import csv
from datetime import datetime
from itertools import pairwise

import pytest

from tests.fleet.logs.support import hours, refused, run, samples
from tests.plant import machine, site

pytestmark = pytest.mark.django_db


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_two_fans_in_percent_on_local_time(shared):
    path, plant = shared / "data/logs/air-handler-fans.csv", site("Campus", time_zone="America/Chicago")
    fans = {"SF Spd Cmd (%)": machine("SF", site=plant), "RF Spd Cmd (%)": machine("RF", site=plant)}
    columns = [word for title, fan in fans.items() for word in ("--machine", fan.tag, title)]
    run(path, "--time", "timestamp", "--speed-scale", "17.5", *columns)
    # Rows for other points' events stand between the quarter hours. Their blank speed starts a gap.
    rows = rows_of(path)
    times = [datetime.fromisoformat(row["timestamp"]) for row in rows]
    lengths = [min((later - time).total_seconds() / 3600, 0.25) for time, later in pairwise(times)] + [0.25]
    for title, fan in fans.items():
        held = [(float(row[title]), length) for row, length in zip(rows, lengths, strict=True) if row[title]]
        assert hours(fan) == pytest.approx((sum(h for _, h in held), sum(h for speed, h in held if speed)))
        assert max(each[2] for each in samples(fan)) == 17.5 * max(held)[0]


def test_est_and_edt_labels_leave_no_gap_at_the_clock_change(shared):
    path, fan = shared / "data/logs/rooftop-fan.csv", machine("RTU-11")
    run(path, "--time", "Timestamp", "--speed", "RTU_11_SF_O(%)", "--speed-scale", "12", "--equipment", "RTU-11")
    speeds = {row["Timestamp"]: row["RTU_11_SF_O(%)"] for row in rows_of(path) if row["Timestamp"][:2].isdigit()}
    speeds = [float(speed) for speed in speeds.values() if speed.strip()]
    assert hours(fan) == (len(speeds), sum(map(bool, speeds)))
    # 1:00 EST and 3:00 EDT on 8 March are 6:00 and 7:00 in UTC.
    assert {(0, 60), (60, 120)} <= {each[:2] for each in samples(fan, "03-08 06:00")}


def test_clock_changes_need_a_fixed_speed_and_count_repeated_times_once(shared):
    path = shared / "data/logs/clock-changes.csv"
    rows = rows_of(path)
    turbines = [machine(tag) for tag in {row["Wind_turbine_name"] for row in rows}]
    flags = ("--time", "Date_time", "--equipment-column", "Wind_turbine_name", "--signal", "P_avg")
    assert "Say which column holds the speed. If there is none, give a fixed speed" in refused(path, *flags)
    assert "repeat a time count once: 24" in run(path, *flags, "--fixed-speed", "1500")
    for turbine in turbines:
        own = [row for row in rows if row["Wind_turbine_name"] == turbine.tag and row["P_avg"]]
        powers = {row["Date_time"]: float(row["P_avg"]) for row in own}.values()
        assert hours(turbine) == pytest.approx((len(powers) / 6, sum(power > 0 for power in powers) / 6))
