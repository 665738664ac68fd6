"""Readings, replacements and imports on one machine, all at once and in whatever order they fall."""

from datetime import timedelta
from itertools import count, pairwise
from threading import Event
from time import monotonic

import pytest

from tests.faults.plant import START

FAN = {"equipment": "P-01", "position": "Fan end", "bearing": "B"}


def turns(done):
    """Each client rests longer than it works. SQLite has no queue for its lock, so more could starve an import."""
    rest = 0
    while not done.wait(rest):
        began = monotonic()
        yield
        rest = 3 * (monotonic() - began)


def keep_reading(plant, done):
    for _ in turns(done):
        response = plant.read("P-01")
        assert response.status == 201, response.text


def keep_replacing(plant, done, minutes):
    """The times of the replacements that were accepted. One that a colleague got to first is refused."""
    accepted = []
    for _ in turns(done):
        fitted = plant.must("GET", "installations/?equipment=P-01&position=Fan%20end&removed=false")["results"]
        assert len(fitted) == 1
        time = (START + timedelta(minutes=next(minutes))).isoformat()
        response = plant.call(
            "POST", f"installations/{fitted[0]['id']}/replace/", {"replaced": time, "reason": "planned"}
        )
        if response.status < 300:
            accepted.append(time)
        else:
            assert response.json["errors"][0]["code"] == "removed", response.text
    return accepted


def import_twice(plant, column, values):
    """Each import changes the catalogue and the first fan bearing, in a column of its own, and adds readings."""
    for value in values:
        plant.import_data(
            bearings=[{"designation": "B", column[0]: value}],
            installations=[{**FAN, "installed": START, column[1]: value}],
            readings=[plant.reading("P-01") for _ in range(100)],
        )


@pytest.mark.parametrize("size", ["alone", "grown"])
def test_readings_replacements_and_imports_race_on_one_machine(request, size):
    plant = request.getfixturevalue(size)
    plant.serve() if size == "alone" else plant.grow(workers=2, web_threads=8)
    plant.must("POST", "installations/", {**FAN, "installed": START.isoformat()})
    done, minutes, start = Event(), count(1), plant.threads.submit
    try:
        readers = [start(keep_reading, plant, done) for _ in range(2)]
        fitters = [start(keep_replacing, plant, done, minutes) for _ in range(2)]
        importers = [
            start(import_twice, plant, ("width_mm", "prior_percent"), [11, 12]),
            start(import_twice, plant, ("C0_kN", "lead_days"), [21, 22]),
        ]
        for importer in importers:
            importer.result()
    finally:
        done.set()
    for reader in readers:
        reader.result()
    replaced = sorted(time for fitter in fitters for time in fitter.result())

    fitted = plant.must("GET", "installations/?equipment=P-01&position=Fan%20end&page_size=1000")["results"]
    fitted.sort(key=lambda row: row["installed"])
    assert replaced and [row["installed"][:19] for row in fitted[1:]] == [time[:19] for time in replaced]
    assert all(old["removed"] == new["installed"] for old, new in pairwise(fitted)) and not fitted[-1]["removed"]
    assert (fitted[0]["prior_percent"], fitted[0]["lead_days"]) == (12, 22)
    assert plant.sql("SELECT width_mm, c0_kn FROM fleet_bearing") == [(12, 22)]
    plant.check_recovery(alerted=["P-01"])
    if size == "grown":
        assert plant.deadlocks() == 0
