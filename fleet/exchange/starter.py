"""A starter catalogue of common sizes. Its figures are SKF's at second hand, so each is marked as not yet checked."""

import csv
from datetime import datetime
from importlib.resources import files

from fleet import services
from fleet.models import Bearing
from fleet.models.fields import key_of

_TRANSCRIBED = "SKF catalogue, as transcribed in github.com/"
_TABLES = _TRANSCRIBED + "sydgtfzguhgfhtr/ME_Wellennachweis, Lagerdaten/"
SOURCES = {
    "deep_groove_ball": _TRANSCRIBED + "JRaposo-m/SKF-Bearing-Selection-Tool, deep_groove_ball.csv",
    "angular_contact_ball": _TABLES + "Einreihige_Schrägkugellager.csv",
    "cylindrical_roller": _TABLES + "Einreihige_Zylinderrollenlager.csv",
    "spherical_roller": _TABLES + "Pendelrollenlager.csv",
    "tapered_roller": _TABLES + "Einreihige_metrische_Kegelrollenlager.csv",
}


def starter_bearings() -> list[Bearing]:
    """Unsaved catalogue entries."""
    lines = files("fleet.exchange").joinpath("starter.csv").read_text(encoding="utf-8").splitlines()
    return [_bearing(**row) for row in csv.DictReader(lines)]


def _bearing(designation: str, kind: str, **cells: str) -> Bearing:
    figures = {name.lower(): float(cell) for name, cell in cells.items() if cell}
    return Bearing(
        designation=designation, kind=kind, manufacturer="SKF", source=SOURCES[kind], checked=False, **figures
    )


def missing_bearings() -> list[Bearing]:
    bearings = {key_of(bearing.designation): bearing for bearing in starter_bearings()}
    present = set(Bearing.objects.filter(key__in=bearings).values_list("key", flat=True))
    return [bearing for key, bearing in bearings.items() if key not in present]


def load_starter_catalogue(*, author: services.Author, now: datetime | None = None) -> int:
    """Add the sizes that the catalogue lacks, and say how many. Those that it has are left as they are."""
    return services.save_all(missing_bearings(), author=author, now=now).created
