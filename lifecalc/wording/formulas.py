"""The formulas behind a working, as pages and PDFs print them."""

from lifecalc.iso281.kinds import BALL_KINDS
from lifecalc.wording.sheet import Facts
from lifecalc.working import Working


def uses_a_iso(working: Working | None) -> bool:
    return working is not None and any(row.kappa for row in working.steps) and not working.setup.life_factor


def formulas(working: Working | None) -> Facts:
    return [
        ("Equivalent load", "P = fw·(X·Fr + Y·Fa)"),
        ("Basic life", "L10 = (C/P)^p million revolutions; L10h = L10·10⁶/(60 n)"),
        ("Adjusted life", "Lnmh = a1·aISO·L10h, for each step on its own"),
        ("Duty cycle (Miner's rule)", "1/L = Σ q/L of the steps"),
        ("Static safety", "s0 = C0/P0; P0 = fw·max(Fr, X0·Fr + Y0·Fa)"),
        *(_film_formulas(working) if working and uses_a_iso(working) else []),
    ]


def _film_formulas(working: Working) -> Facts:
    if working.setup.bearing.kind in BALL_KINDS:
        a_iso, (thin, thick) = "0.1·[1 − (2.5671 − B/κ^c)^0.83·x^(1/3)]^−9.3", (2.2649, 1.9987)
    else:
        a_iso, (thin, thick) = "0.1·[1 − (1.5859 − B/κ^c)·x^0.4]^−9.185", (1.3993, 1.2348)
    return [
        ("Viscosity", "log log(ν + 0.7) falls in a straight line with log T (T in kelvin)"),
        ("Rated viscosity", "ν1 = 45,000·n^−0.83·dm^−0.5 below 1,000 r/min, else 4,500·n^−0.5·dm^−0.5"),
        ("Life factor", f"aISO = {a_iso}, at most 50; x = eC·Cu/P, at most 5"),
        ("B and c", f"{thin} and 0.054381 for κ below 0.4; {thick} and 0.19087 below 1; {thick} and 0.071739 from 1"),
    ]
