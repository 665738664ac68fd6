"""Figures as people read them: rounded to what the method supports."""

import math

NOTHING = "–"


def significant(value: float | None, digits: int = 3) -> str:
    """
    >>> significant(24487.31), significant(0.04567), significant(4.0), significant(None)
    ('24,500', '0.0457', '4', '–')
    """
    if value is None or not math.isfinite(value):
        return NOTHING
    if value == 0:
        return "0"
    if not 1e-6 <= abs(value) < 1e12:
        return f"{value:.{digits - 1}e}"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, places):,.{max(places, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def exact(value: float | None) -> str:
    """A figure that someone entered, such as a meter's, with all its digits.

    >>> exact(1234.5), exact(10.9 - 10.4)
    ('1,234.5', '0.5')
    """
    return NOTHING if value is None else f"{round(value, 6):,.12g}"


def with_unit(figure: str, unit: str) -> str:
    return figure if figure == NOTHING else f"{figure}\N{NO-BREAK SPACE}{unit}"


def life_hours(value: float | None) -> str:
    """A calculated life."""
    return with_unit(significant(value), "h")


def counted_hours(value: float | None) -> str:
    """Hours that were counted rather than calculated."""
    if value is None:
        return NOTHING
    return with_unit(exact(round(value, 1 if value < 100 else 0)), "h")


def percent(value: float | None, places: int = 1) -> str:
    """
    >>> percent(79.54), percent(12345.6)
    ('79.5\\xa0%', '12,300\\xa0%')
    """
    if value is None:
        return NOTHING
    return with_unit(f"{value:.{places}f}" if value < 1000 else significant(value), "%")


def chance(percent: float | None) -> str:
    """A chance of failure. No model supports more digits or a certainty, and ISO 281 starts at 0.05 %.

    >>> [chance(each).replace("\xa0", " ") for each in (None, 0, 0.666, 12.34, 100)]
    ['–', 'under 0.05 %', '0.67 %', '12 %', 'over 99 %']
    """
    if percent is None:
        return NOTHING
    return with_unit("under 0.05" if percent < 0.05 else "over 99" if percent > 99 else significant(percent, 2), "%")
