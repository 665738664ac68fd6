"""ISO 281 on logged samples, against one NumPy power."""

from timeit import repeat

import numpy as np

from lifecalc.inputs import Bearing, Cleanliness, Kind, Lubricant, Setup
from lifecalc.points import damage_per_hour
from tests.bench.harness import against
from tests.bench.seeded import SEED

SAMPLES = 10_000_000
# The dearest kind: its e and Y come from a table, by each sample's axial load.
BEARING = Bearing(Kind.DEEP_GROOVE_BALL, 55.3, c0_kn=31.5, cu_kn=1.34, bore_mm=45, outer_mm=100, f0=13)
SETUP = Setup(BEARING, Lubricant(68), Cleanliness.NORMAL)
TEMPERATURE_C = 70.0  # A load model has one temperature.


def measure(bench):
    count, rng = bench.scaled(SAMPLES), np.random.default_rng(SEED)
    rpm = rng.uniform(300, 3000, count) * (rng.random(count) > 0.1)
    radial_kn, axial_kn = rng.uniform(2, 10, count), rng.uniform(0, 3, count)

    def rate():
        assert np.count_nonzero(damage_per_hour(SETUP, rpm, radial_kn, axial_kn, TEMPERATURE_C)) == running

    running, tries = np.count_nonzero(rpm), 3 * bench.repeats
    bare, ours = (min(repeat(work, number=1, repeat=tries)) for work in (lambda: np.power(radial_kn, 10 / 3), rate))
    return [against(f"ISO 281 on {count:,} logged samples", ours, "One NumPy power", bare, 20)]
