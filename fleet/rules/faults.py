from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError

from fleet.clock import EARLIEST, LATEST, SKEW


@dataclass(frozen=True, slots=True)
class Fault:
    """What is wrong with one row of a batch. `field` is a model field's name, or NON_FIELD_ERRORS."""

    index: int
    field: str
    message: str
    code: str = "invalid"


class Rejected(ValidationError):
    """Nothing was saved. Forms read it as a ValidationError by field; imports and the API read `faults` by row."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = sorted(faults, key=lambda fault: fault.index)
        by_field = defaultdict(list)
        for fault in self.faults[:100]:
            by_field[fault.field].append(ValidationError(fault.message, code=fault.code))
        super().__init__(dict(by_field))


def refusal(message: str, field: str = NON_FIELD_ERRORS, code: str = "invalid") -> Rejected:
    return Rejected([Fault(0, field, message, code)])


def reject(faults: Iterable[Fault]) -> None:
    if found := list(faults):
        raise Rejected(found)


def time_faults(index: int, field: str, time: datetime | None, now: datetime | None) -> Iterator[Fault]:
    """Refuses a mistyped year and, where `now` is given, the future."""
    if time is None:
        return
    if not EARLIEST <= time <= LATEST:
        yield Fault(index, field, f"Check the year: {time.year} is not between {EARLIEST.year} and {LATEST.year}.")
    elif now is not None and time > now + SKEW:
        yield Fault(index, field, "This is in the future. Check the date, and the site's time zone.", "future")
