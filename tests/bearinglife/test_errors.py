import sqlite3

import pytest
from django.db import OperationalError, connection
from django.test import Client

from bearinglife.outages import FULL, outage

pytestmark = pytest.mark.django_db


def test_refusals_are_pages_that_say_what_to_do(signed_in):
    viewer = signed_in("viewer")
    for response, status, words in [
        (viewer.get("/nowhere/"), 404, "no such page"),
        (viewer.get("/admin/"), 403, "An admin can give you another role"),
        (viewer.get("/", HTTP_HOST="another.example"), 400, "BEARINGLIFE_HOSTS"),
        (Client(enforce_csrf_checks=True).post("/sign-in/"), 403, "This form has expired"),
    ]:
        assert (response.status_code, words in response.text) == (status, True)


def full_disk(*_):
    database = sqlite3.connect(":memory:")
    with connection.wrap_database_errors:
        try:
            database.executescript("PRAGMA max_page_count=2; CREATE TABLE t AS SELECT zeroblob(100000)")
        except sqlite3.Error as error:
            raise OperationalError(*error.args) from error


def bug(*_):
    raise ZeroDivisionError("not for the reader")


@pytest.mark.parametrize(("fault", "status", "words"), [(full_disk, 503, FULL), (bug, 500, "Something went wrong")])
def test_an_outage_is_told_apart_from_a_bug(signed_in, fault, status, words):
    viewer = signed_in("viewer")
    viewer.raise_request_exception = False
    with connection.execute_wrapper(fault):
        response = viewer.get("/")
    assert (response.status_code, words in response.text) == (status, True)
    assert "not for the reader" not in response.text


def test_a_mistake_in_a_query_is_no_outage():
    with pytest.raises(Exception, match="syntax") as mistake, connection.cursor() as cursor:
        cursor.execute("SELEKT 1")
    assert outage(mistake.value) is None


def test_pages_allow_nothing_inline_and_nothing_from_elsewhere(client):
    policy = client.get("/sign-in/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
