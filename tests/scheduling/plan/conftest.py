import pytest

from tests.scheduling.work.jobs import NOW


@pytest.fixture
def viewer(signed_in, time_machine):
    time_machine.move_to(NOW, tick=False)
    return signed_in("viewer")
