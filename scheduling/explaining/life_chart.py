"""The chart of an installation's life used over time, running on to its threshold and date."""

from datetime import UTC, datetime, tzinfo

from lifecalc.figures import percent
from lifecalc.web.charts import Axis, Chart, Mark, Series
from scheduling.engine import Explanation
from scheduling.engine.damage import Wear
from scheduling.engine.facts import DAY
from scheduling.engine.projection import HORIZON, age_limit

MOST_POINTS = 400


def life_chart(explanation: Explanation) -> Chart | None:
    figures, wear, fitting, machine = explanation.figures, explanation.wear, explanation.fitting, explanation.machine
    if wear is None or fitting is None or machine is None or figures.life_used_percent is None:
        return None
    now, factor, rate = explanation.until, figures.field_factor or 1.0, wear.history.rate
    zone = machine.zone

    def curve(start: float, end: float, per_day: float | None = None) -> list[tuple[float, float]]:
        return [
            (_on_the_clock(time, zone), 100 * wear.used_at(time, per_day) / factor) for time in _times(wear, start, end)
        ]

    edges = wear.history.edges
    first = min(max(edges[0], fitting.installed), now) if edges else fitting.installed
    anchor = min(wear.anchor, now)
    series = [Series("Estimated", curve(fitting.installed, first), "dotted"), Series("Recorded", curve(first, anchor))]
    marks = [
        Mark("y", figures.warn_percent, f"Warn at {figures.warn_percent:g} %", "warning"),
        Mark("y", figures.replace_percent, f"Replace at {figures.replace_percent:g} %", "overdue"),
    ]
    if figures.hours_per_day is None or rate is None:
        series.append(Series("Estimated since", curve(anchor, now), "dashed"))
    else:
        times = wear.times_at(figures.replace_percent / 100 * factor, (rate.per_day, rate.high, rate.low))
        aged_out = age_limit(fitting, machine.zone)
        date, earliest, latest = (min(time or now + 2 * HORIZON, aged_out) for time in times)
        end = max(date, now) if figures.replace_by else now + 365 * DAY
        series.append(Series("Projected", curve(anchor, end), "dashed"))
        if date > now and rate.low < rate.high:
            reach = end + 0.3 * (end - fitting.installed)
            series.append(Series("If it runs more", curve(anchor, min(earliest, end), rate.high), "dotted", "quiet"))
            series.append(Series("If it runs less", curve(anchor, min(latest, reach), rate.low), "dotted", "quiet"))
        if figures.replace_by:
            series.append(Series("Replace by", curve(date, date), "points", "overdue"))
        marks.append(Mark("x", _on_the_clock(now, zone), "Today"))
    drawn = [each for each in series if len(each.points) > 1 or each.style == "points"]
    if not drawn:
        return None
    top = max(figures.replace_percent, figures.warn_percent, *(y for each in drawn for _, y in each.points))
    return Chart(
        f"Life used over time. It stands at {percent(figures.deciding_percent)}.",
        Axis(scale="time"),
        Axis("Field life used, %" if figures.field_factor else "Life used, %", low=0, high=top * 1.1),
        drawn,
        marks,
    )


def _on_the_clock(time: float, zone: tzinfo) -> float:
    """Charts show times as UTC, so they are given the site's wall time."""
    return datetime.fromtimestamp(time, zone).replace(tzinfo=UTC).timestamp()


def _times(wear: Wear, start: float, end: float) -> list[float]:
    inner = [time for time in wear.knots(end) if start < time < end]
    return sorted({start, *inner[:: len(inner) // MOST_POINTS + 1], end}) if end >= start else []
