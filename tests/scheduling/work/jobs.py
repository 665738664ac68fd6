from datetime import date

import pytest

from fleet.services import Rejected
from scheduling.work import Booking, Report, complete_work, plan_work
from tests.plant import utc

NOW, TODAY = utc("03-02 14:00"), date(2026, 3, 2)  # A Monday.


def complete(installation, replaced=TODAY, reason="planned", author=None, now=NOW, **fields):
    return complete_work(installation, Report(replaced, reason, **fields), author=author, now=now)


def book(installation, day=date(2026, 3, 20), now=NOW, **fields):
    return plan_work(installation, Booking(day, **fields), author=None, now=now)


def refused(step, *args, **options):
    """The first fault of a step that must be refused."""
    with pytest.raises(Rejected) as caught:
        step(*args, **options)
    return caught.value.faults[0]
