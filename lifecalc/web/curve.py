"""The chart of life against load."""

import numpy as np

from lifecalc.calculation import Answer, lives_at_other_loads
from lifecalc.figures import life_hours
from lifecalc.units import from_kn
from lifecalc.web.charts import Axis, Chart, Mark, Series
from lifecalc.wording.sheet import force

LOAD_SCALES = np.geomspace(0.4, 2.0, 41).tolist()


def life_against_load(answer: Answer) -> Chart:
    unit, load_kn = answer.question.unit, answer.working.mean_load_kn or 0.0
    load = from_kn(load_kn, unit)
    lives = list(zip(LOAD_SCALES, lives_at_other_loads(answer.working, LOAD_SCALES), strict=True))
    adjusted = answer.adjusted_life_hours != answer.basic_life_hours
    series = [
        Series(
            "L10h", [(load * scale, hours) for scale, (hours, _) in lives if hours], "dashed" if adjusted else "line"
        )
    ]
    if adjusted:
        series.append(Series("Lnmh", [(load * scale, hours) for scale, (_, hours) in lives if hours], tone="ink"))
    series.append(Series("Operating point", [(load, answer.adjusted_life_hours)], "points", "due"))
    target = answer.question.target_hours
    return Chart(
        f"Life falls as the load rises. At {force(load_kn, unit)} it is {life_hours(answer.adjusted_life_hours)}.",
        Axis(f"{'Mean load' if len(answer.working.steps) > 1 else 'Load'} P ({unit})"),
        Axis("Life (h)", "log"),
        series,
        [Mark("y", target, "Target")] if target else [],
    )
