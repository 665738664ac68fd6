"""Which known bearings a designation could be, as a plant writes it: `SKF 6309-2Z/C3` is a size 6309."""

import re
from collections import defaultdict
from collections.abc import Iterable

from fleet.models import Bearing

_MAKER = r"(?:(?:SKF|FAG|INA|NSK|NTN|SNR|KOYO|NACHI|TIMKEN|ZKL|NKE)[\s-]*)?"
_PARTS = re.compile(_MAKER + r"([A-Z]{0,3})[\s-]*(\d{3,5})(?!\d)(.*)")
_SEALS_AND_CLEARANCE = re.compile(r"(?:[\s./-]|2?Z[ZR]?|2?RS[1HLR]?|2?RZ|DDU|LL[BU]|C[2-5NM])*")


def _parts(designation: str) -> tuple[str, str]:
    """The series and size, and the suffix."""
    found = _PARTS.fullmatch(designation.upper())
    return (found[1] + found[2], found[3].strip()) if found else ("", "")


class Sizes:
    def __init__(self, bearings: Iterable[Bearing]) -> None:
        self._by_size = defaultdict(list)
        for bearing in bearings:
            self._by_size[_parts(bearing.designation)[0]].append(bearing)
        self._by_size.pop("", None)

    def like(self, written: str) -> list[Bearing]:
        return self._by_size.get(_parts(written)[0], [])

    def nearest(self, written: str) -> Bearing | None:
        """One that differs in maker, seals and clearance alone. Any other suffix can mean another design."""
        suffix = _parts(written)[1]
        for bearing in self.like(written):
            own = _parts(bearing.designation)[1]
            if suffix.startswith(own) and _SEALS_AND_CLEARANCE.fullmatch(suffix.removeprefix(own)):
                return bearing
        return None
