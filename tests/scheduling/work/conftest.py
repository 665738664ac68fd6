import pytest

from scheduling.refresh import refresh_all
from tests.plant import utc, worn
from tests.scheduling.work.jobs import NOW


@pytest.fixture
def clock(time_machine):
    time_machine.move_to(NOW, tick=False)
    return time_machine


@pytest.fixture
def old(db, clock):
    """Bearing B at 17,000 h (85 %) at the start of today, with its warning raised. It runs 10 h a day."""
    installation = worn(17_000, utc("03-02"))
    refresh_all(NOW)
    return installation
