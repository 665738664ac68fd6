"""A write of many steps learns which machines it needs as it goes, so it cannot always lock them in order."""

from collections.abc import Callable
from typing import TypeVar

from django.db import OperationalError

T = TypeVar("T")
DEADLOCK = "40P01"
MOST_ATTEMPTS = 5


def outlasting_deadlocks(write: Callable[[], T]) -> T:
    """Run a whole transaction, and again if PostgreSQL ended it to let another go on."""
    for _ in range(MOST_ATTEMPTS - 1):
        try:
            return write()
        except OperationalError as error:
            if getattr(error.__cause__, "sqlstate", None) != DEADLOCK:
                raise
    return write()
