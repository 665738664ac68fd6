"""A calculation's working in words and rounded figures. The pages and the PDFs print the same lines."""

from collections.abc import Callable
from dataclasses import dataclass

from lifecalc.figures import NOTHING, exact, life_hours, significant, with_unit
from lifecalc.inputs import Arrangement, Kind, Setup
from lifecalc.iso281.contamination import CLEANLINESS_LABELS
from lifecalc.iso281.kinds import BALL_KINDS, kind_label
from lifecalc.units import from_kn
from lifecalc.working import StepWorking, Working

# One digit more than a result, so that whoever redoes the arithmetic ends at the result.
WORKING_DIGITS = 4

Facts = list[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Line:
    label: str
    formula: str
    values: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Sheet:
    inputs: Facts
    step_names: tuple[str, ...]
    lines: list[Line]
    totals: list[Line]


def force(value_kn: float | None, unit: str, digits: int = WORKING_DIGITS) -> str:
    return NOTHING if value_kn is None else with_unit(significant(from_kn(value_kn, unit), digits), unit)


def exponent_text(kind: Kind) -> str:
    return "3" if kind in BALL_KINDS else "10/3"


def sheet_of(working: Working, unit: str = "kN") -> Sheet:
    names = tuple(row.step.name or f"Step {number}" for number, row in enumerate(working.steps, 1))
    return Sheet(_inputs(working, unit), names, _step_lines(working, unit), _totals(working))


def _inputs(working: Working, unit: str) -> Facts:
    setup, bearing = working.setup, working.setup.bearing
    facts = [
        ("Kind", kind_label(bearing.kind).capitalize()),
        ("Dynamic load rating C", force(bearing.c_kn, unit, 6)),
        ("Static load rating C0", force(bearing.c0_kn, unit, 6)),
        ("Fatigue load limit Cu", force(bearing.cu_kn, unit, 6)),
        ("Bore d", with_unit(exact(bearing.bore_mm), "mm")),
        ("Outside diameter D", with_unit(exact(bearing.outer_mm), "mm")),
        ("Contact angle", with_unit(exact(bearing.contact_angle_deg), "°")),
        *((f"Catalogue {name}", exact(getattr(bearing, name.lower()))) for name in ("f0", "e", "Y", "Y0", "Y1", "Y2")),
        ("Clearance", setup.clearance.capitalize() if bearing.kind == Kind.DEEP_GROOVE_BALL else NOTHING),
        ("Arrangement", NOTHING if setup.arrangement == Arrangement.SINGLE else setup.arrangement.capitalize()),
        ("Lubricant", _lubricant(setup)),
        ("Cleanliness", CLEANLINESS_LABELS[setup.cleanliness] if setup.cleanliness and setup.ec is None else NOTHING),
        ("Contamination factor eC", exact(setup.ec)),
        ("Load factor fw", NOTHING if setup.load_factor == 1 else exact(setup.load_factor)),
        ("Life factor a2·a3", exact(setup.life_factor)),
        ("Reliability", with_unit(exact(setup.reliability_percent), "%")),
        ("Mean diameter dm", with_unit(exact(working.dm_mm), "mm")),
        ("Cu, estimated from C0", force(working.cu_kn, unit) if working.cu_estimated else NOTHING),
    ]
    if working.c_kn and working.c_kn != bearing.c_kn:
        ratings = (force(value, unit) for value in (working.c_kn, working.c0_kn, working.cu_kn))
        facts.append(("C, C0 and Cu of the set", "; ".join(ratings)))
    return [(label, value) for label, value in facts if value != NOTHING]


def _lubricant(setup: Setup) -> str:
    if not (lubricant := setup.lubricant):
        return NOTHING
    parts = [f"{exact(lubricant.viscosity_40)} mm²/s at 40 °C"]
    if lubricant.viscosity_100:
        parts.append(f"{exact(lubricant.viscosity_100)} at 100 °C")
    return ", ".join([*parts, "with EP additives"] if lubricant.ep else parts)


def _step_lines(working: Working, unit: str) -> list[Line]:
    """A line that is empty for every step is left out."""
    setup, rows = working.setup, working.steps
    axial = any(row.step.axial_kn for row in rows)
    derated = any((row.temperature_factor or 1) < 1 for row in rows)
    film = any(row.kappa is not None for row in rows)
    load = "X·Fr + Y·Fa" if axial else "Fr" if any(row.step.radial_kn for row in rows) else "as given"
    factor = "aISO" if setup.life_factor is None else "a2·a3"

    def line(label: str, formula: str, value: Callable[[StepWorking], float | None], shown: bool = True) -> Line:
        return Line(label, formula, tuple(significant(value(row), WORKING_DIGITS) for row in rows if shown))

    def force_line(label: str, formula: str, value: Callable[[StepWorking], float | None], shown: bool = True) -> Line:
        return line(f"{label} ({unit})", formula, lambda row: (kn := value(row)) and from_kn(kn, unit), shown)

    lines = [
        line("Share of time q (%)", "", lambda row: row.time_percent or row.step.share_percent, len(rows) > 1),
        line("Speed n (r/min)", "", lambda row: row.step.rpm),
        force_line("Radial load Fr", "", lambda row: row.step.radial_kn or None),
        force_line("Axial load Fa", "", lambda row: row.step.axial_kn or None),
        line("Temperature (°C)", "", lambda row: row.step.temperature_c),
        line("Limit e", "of Fa/Fr", lambda row: row.e),
        line("Radial factor X", "", lambda row: row.x, axial),
        line("Axial factor Y", "", lambda row: row.y, axial),
        force_line("Equivalent load P", load if setup.load_factor == 1 else f"fw·({load})", lambda row: row.p_kn),
        force_line("Static load P0", _static_formula(working), lambda row: row.p0_kn, bool(working.c0_kn)),
        line("Temperature factor fT", "", lambda row: row.temperature_factor, derated),
        line(
            "Basic life L10h (h)", f"({'fT·C' if derated else 'C'}/P)^p · 10⁶/(60 n)", lambda row: row.basic_life_hours
        ),
        line("Viscosity ν (mm²/s)", "at the temperature", lambda row: row.viscosity),
        line("Rated viscosity ν1 (mm²/s)", "from n and dm", lambda row: row.nu1, film),
        line("Viscosity ratio κ", "ν/ν1", lambda row: row.kappa),
        line("Contamination factor eC", "", lambda row: row.ec),
        line(f"Life factor {factor}", "from κ and eC·Cu/P" if film and factor == "aISO" else "", lambda row: row.a_iso),
        line("Adjusted life Lnmh (h)", f"a1·{factor}·L10h", lambda row: row.life_hours),
        line("Share of damage (%)", "q/Lnmh, over the sum", lambda row: row.damage_percent, len(rows) > 1),
    ]
    return [each for each in lines if any(value != NOTHING for value in each.values)]


def _static_formula(working: Working) -> str:
    if working.x0 is None or working.y0 is None or not any(row.step.axial_kn for row in working.steps):
        formula = "X0·Fr + Y0·Fa, at least Fr"
    else:
        formula = f"{working.x0:.4g}·Fr + {working.y0:.4g}·Fa, at least Fr"
    return formula if working.setup.load_factor == 1 else f"fw·({formula})"


def _totals(working: Working) -> list[Line]:
    life, several = working.life, len(working.steps) > 1
    if life.problem:
        return []
    totals = [
        ("Life exponent p", "", exponent_text(working.setup.bearing.kind)),
        ("Reliability factor a1", "", significant(life.a1)),
        ("Mean speed", "Σ q·n", with_unit(significant(working.mean_rpm, 4), "r/min") if several else NOTHING),
        ("Basic life L10h", "1 / Σ (q/L10h)", life_hours(life.basic_life_hours) if several else NOTHING),
        ("Adjusted life Lnmh", "1 / Σ (q/Lnmh)", life_hours(life.adjusted_life_hours) if several else NOTHING),
        ("Static safety s0", "C0 / peak P0", significant(life.s0)),
    ]
    return [Line(label, formula, (value,)) for label, formula, value in totals if value != NOTHING]
