import pytest
import time_machine

from tests.fleet.logs.support import NOW


@pytest.fixture(autouse=True)
def _december_2026():
    with time_machine.travel(NOW):
        yield


@pytest.fixture
def file(tmp_path):
    def write(*lines, name="log.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_text("\n".join(lines) + "\n", encoding=encoding)
        return path

    return write
