"""A Weibull probability plot: on these axes a Weibull distribution is a straight line."""

import math

import numpy as np

from lifecalc.figures import significant
from lifecalc.forecast.reliability import FieldLife, failure_chance
from lifecalc.forecast.weibull import Fit, Lives, plotting_positions
from lifecalc.web.charts import Axis, Chart, Mark, Series

MOST_POINTS = 300


def probability_plot(lives: Lives, fit: Fit) -> Chart:
    ages, shares = plotting_positions(lives)
    shown = np.unique(np.linspace(0, len(ages) - 1, MOST_POINTS).round().astype(int))
    failures = [(float(ages[at]), float(shares[at])) for at in shown if shares[at] < 1]
    # The rating's own B10 lies at 1, and must be in view to compare with.
    span = np.geomspace(min(ages[0], fit.b10.value, 1) / 1.5, max(ages[-1], fit.b10.value, 1) * 1.5, 40).tolist()
    field = FieldLife(fit.shape.value, fit.b10.value)
    lowest = min(float(shares[0]) / 2, 0.05)
    highest = max(0.5, 1 - (1 - failures[-1][1]) / 3)

    def curve(life: FieldLife | None) -> list[tuple[float, float]]:
        return _on_paper([(age, failure_chance(0, age, 1, life)) for age in span])

    return Chart(
        description=f"Probability plot of {lives.failures} failures, with the fitted line and that of ISO 281.",
        x=Axis("Life used, % of rated life", "log", 100 * span[0], 100 * span[-1], _age_ticks(span[0], span[-1])),
        y=Axis("Share failed", "linear", _height(lowest), _height(highest), _share_ticks(lowest, highest)),
        series=[
            Series("Failures (dots)", _on_paper(failures), "points", "ink"),
            Series("Fit (solid)", curve(field)),
            Series("ISO 281 (dashed)", curve(None), "dashed", "quiet"),
        ],
        marks=[Mark("y", _height(0.1), "One in ten")],
    )


def _height(share: float) -> float:
    return math.log(-math.log1p(-share))


def _on_paper(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    return [(100 * age, _height(share)) for age, share in points if 0 < share < 1]


def _share_ticks(lowest: float, highest: float) -> list[tuple[float, str]]:
    percents = (0.001, 0.01, 0.1, 1, 3, 10, 25, 50, 90, 99.9)
    return [(_height(each / 100), f"{each:g} %") for each in percents if lowest <= each / 100 <= highest]


def _age_ticks(low: float, high: float) -> list[tuple[float, str]]:
    steps = (1, 2, 5) if high / low < 150 else (1,)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ages = [step * 10.0**power for power in powers for step in steps]
    return [(100 * age, significant(100 * age)) for age in ages if low <= age <= high]
