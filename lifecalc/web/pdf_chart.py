"""Draws a `Chart` for a PDF."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime

from reportlab.graphics.shapes import Circle, Drawing, Group, Line, PolyLine, String
from reportlab.lib.colors import Color, HexColor
from reportlab.pdfbase.pdfmetrics import stringWidth

from lifecalc.figures import significant
from lifecalc.web.charts import Axis, Chart, Series

TONES = {
    name: HexColor(code)
    for name, code in {
        "accent": "#14589c", "ink": "#17324d", "quiet": "#55616e", "overdue": "#b3261e", "due": "#a34a00",
        "warning": "#7a5c00", "ok": "#1d6b3a", "unknown": "#5b4b8a", "grid": "#d9dfe6",
    }.items()
}  # fmt: skip
DASHES = {"dashed": [5, 3], "dotted": [1, 2]}
HEIGHT, LEFT, RIGHT, BOTTOM, TOP, TEXT_SIZE = 200, 70, 25, 30, 22, 7.5
LEGEND_GAP = 32


@dataclass(frozen=True)
class Ruler:
    """An axis laid between two places on the page."""

    axis: Axis
    low: float
    high: float
    start: float
    end: float

    @classmethod
    def over(cls, axis: Axis, values: list[float], start: float, end: float) -> "Ruler":
        low = min(values) if axis.low is None else axis.low
        high = max(values) if axis.high is None else axis.high
        if axis.scale == "log":
            low, high = 10.0 ** math.floor(math.log10(low)), 10.0 ** (math.floor(math.log10(high)) + 1)
        elif axis.high is None:
            high += (high - low) * 0.04 or 1
        return cls(axis, low, high, start, end)

    def place(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        if self.axis.scale == "log":
            share = math.log(value / self.low) / math.log(self.high / self.low)
        else:
            share = (value - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)

    def ticks(self) -> list[tuple[float, str]]:
        if self.axis.scale == "time":
            moments = [self.low + (self.high - self.low) * quarter / 4 for quarter in range(5)]
            return [(moment, datetime.fromtimestamp(moment, UTC).strftime("%d %b %Y")) for moment in moments]
        if self.axis.scale == "log":
            values = [10.0**power for power in range(round(math.log10(self.low)), round(math.log10(self.high)) + 1)]
        else:
            decade = 10.0 ** math.floor(math.log10((self.high - self.low) / 6))
            step = next(decade * each for each in (1, 2, 5, 10) if (self.high - self.low) / (decade * each) <= 8)
            values = [step * count for count in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]
        return [(value, significant(value, 4)) for value in values]


class _Plot:
    def __init__(self, chart: Chart, width: float, font: str) -> None:
        self.drawing, self.font = Drawing(width, HEIGHT), font
        points = [point for series in chart.series for point in series.points]
        levels = [mark.value for mark in chart.marks if mark.axis == "y"]
        self.x = Ruler.over(chart.x, [x for x, _ in points], LEFT, width - RIGHT)
        self.y = Ruler.over(chart.y, [y for _, y in points] + levels, BOTTOM, HEIGHT - TOP)

    def text(self, x: float, y: float, text: str, anchor: str = "start", colour: Color = TONES["quiet"]) -> String:
        return String(x, y, text, fontName=self.font, fontSize=TEXT_SIZE, textAnchor=anchor, fillColor=colour)  # type: ignore[arg-type]

    def rule(self, axis: str, value: float, colour: Color, dashes: list[int] | None = None) -> float:
        x, y = self.x, self.y
        at = (x if axis == "x" else y).place(value)
        ends = (at, y.start, at, y.end) if axis == "x" else (x.start, at, x.end, at)
        self.drawing.add(Line(*ends, strokeColor=colour, strokeWidth=0.5, strokeDashArray=dashes or []))
        return at

    def frame(self) -> None:
        x, y, add = self.x, self.y, self.drawing.add
        for value, label in x.ticks():
            add(self.text(self.rule("x", value, TONES["grid"]), y.start - 11, label, "middle"))
        for value, label in y.ticks():
            add(self.text(x.start - 4, self.rule("y", value, TONES["grid"]) - 2.5, label, "end"))
        add(PolyLine([x.start, y.end, x.start, y.start, x.end, y.start], strokeColor=TONES["quiet"], strokeWidth=0.5))
        add(self.text((x.start + x.end) / 2, 4, x.axis.label, "middle"))
        add(Group(self.text(0, 0, y.axis.label, "middle"), transform=(0, 1, -1, 0, 8, (y.start + y.end) / 2)))

    def trace(self, series: Series, places: list[tuple[float, float]]) -> None:
        colour = TONES[series.tone]
        if series.style == "points":
            for x, y in places:
                self.drawing.add(Circle(x, y, 3, fillColor=colour, strokeColor=None))
        elif len(places) > 1:
            flat = [number for place in places for number in place]
            self.drawing.add(
                PolyLine(flat, strokeColor=colour, strokeWidth=1.3, strokeDashArray=DASHES.get(series.style, []))
            )


def draw_chart(chart: Chart, width: float, font: str) -> Drawing:
    plot = _Plot(chart, width, font)
    plot.frame()
    for mark in chart.marks:
        at = plot.rule(mark.axis, mark.value, TONES[mark.tone], DASHES["dashed"])
        x, y = (at + 3, plot.y.start + 3) if mark.axis == "x" else (plot.x.start + 3, at + 3)
        plot.drawing.add(plot.text(x, y, mark.label, colour=TONES[mark.tone]))
    entries = sum(LEGEND_GAP + stringWidth(series.label, font, TEXT_SIZE) for series in chart.series)
    left, top = max(min(LEFT, width - entries), 0), HEIGHT - 10
    for series in chart.series:
        plot.trace(series, [(plot.x.place(x), plot.y.place(y)) for x, y in sorted(series.points)])
        plot.trace(
            series, [(left + 9, top + 2.5)] if series.style == "points" else [(left, top + 2.5), (left + 18, top + 2.5)]
        )
        plot.drawing.add(plot.text(left + 22, top, series.label))
        left += LEGEND_GAP + stringWidth(series.label, font, TEXT_SIZE)
    return plot.drawing
