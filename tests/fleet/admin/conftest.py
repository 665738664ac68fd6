import pytest


@pytest.fixture
def planner(signed_in):
    return signed_in("planner")
