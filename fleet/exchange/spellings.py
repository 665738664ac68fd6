"""Other names for the values of columns, as plants and catalogues write them."""

import re

from fleet.models.sites import zone_names


def _spellings(**names: str) -> dict[str, str]:
    return {alias.strip(): value for value, aliases in names.items() for alias in aliases.split(",")}


KINDS = _spellings(
    ball="radial ball",
    roller="radial roller",
    deep_groove_ball="deep groove, DGBB, single row deep groove ball, Rillenkugellager",
    angular_contact_ball="angular contact, angular, ACBB, single row angular contact ball, Schrägkugellager",
    self_aligning_ball="SABB, Pendelkugellager",
    thrust_ball="ball thrust, Axial-Rillenkugellager",
    cylindrical_roller="cylindrical, CRB, Zylinderrollenlager",
    needle_roller="needle, NRB, Nadellager",
    tapered_roller="tapered, taper, taper roller, TRB, Kegelrollenlager",
    spherical_roller="spherical, SRB, Pendelrollenlager",
    thrust_roller="roller thrust, cylindrical roller thrust, needle roller thrust",
    spherical_roller_thrust="spherical thrust, SRTB, Axial-Pendelrollenlager",
)
LUBRICANT_KINDS = _spellings(oil="Öl, huile, aceite", grease="Fett, graisse, grasa")
CRITICALITIES = _spellings(high="A", medium="B, med, normal", low="C", critical="very high")
REASONS = _spellings(failed="failure, fail, breakdown, broken", planned="preventive, preventative, scheduled, PM")
FAILURE_MODES = _spellings(
    fatigue="spalling, flaking",
    adhesive_wear="smearing",
    moisture_corrosion="rust",
    electrical_erosion="fluting, current leakage",
    plastic_deformation="brinelling, indentation",
    fracture="cracking, cracked",
)
CLEANLINESS = _spellings(
    extreme="extreme cleanliness",
    high="high cleanliness",
    normal="normal cleanliness",
    slight="slight contamination",
    typical="typical contamination",
    severe="severe contamination",
    very_severe="very severe contamination",
)
CLEARANCES = _spellings(normal="CN, C0, standard")
ARRANGEMENTS = _spellings(tandem="DT", pair="paired, back-to-back, face-to-face, DB, DF")
DRIVES = _spellings(
    coupling="direct, direct drive, coupled, direct coupled, close coupled, flexible coupling",
    v_belt="V-belts, vee belt, wedge belt, belt, belts, belt drive, belt driven, Keilriemen",
    timing_belt="toothed belt, synchronous belt",
)
EVENTS = _spellings(rollover="rolled over, wrap, wrapped", new_meter="meter replaced, meter change, replaced meter")


def zone_name(written: str) -> str:
    wanted = written.lower().replace(" ", "_")
    return next((name for name in zone_names() if name.lower() == wanted), written)


def weekdays(written: str) -> str:
    days = re.split(r"[\s,;/]+", written.lower())
    return " ".join(day[:3] if re.fullmatch("[a-z]+day", day) else day for day in days)
