import os
import shutil
from contextlib import ExitStack, closing, contextmanager
from uuid import uuid4

import psycopg
import pytest

from tests.faults.plant import START, Plant
from tests.fixtures.inboxes import MailServer
from tests.fixtures.servers import Redis
from tests.fixtures.service import Service


@pytest.fixture(scope="session", autouse=True)
def _once_in_ci():
    if os.environ.get("CI") and os.environ.get("DATABASE_URL"):
        pytest.skip("these bring their own databases, and ran in the pass on SQLite")


def _running(cluster):
    return cluster if cluster.running else cluster.start()


def _seeded(folder, **env):
    template = Service(folder, **env)
    seed = f"from bearinglife.database import migrate; migrate()\nfrom tests.faults.inside import seed; seed('{START}')"
    template.token = template.python(seed).strip()
    return template


@pytest.fixture(scope="session")
def _sqlite_template(tmp_path_factory):
    return _seeded(tmp_path_factory.mktemp("template"))


@pytest.fixture(scope="session")
def _postgres_template(tmp_path_factory, _cluster):
    return _seeded(tmp_path_factory.mktemp("template"), DATABASE_URL=_running(_cluster).new_database())


@pytest.fixture
def alone(tmp_path, _sqlite_template, mail_server):
    """The plant on SQLite. Nothing runs yet."""
    with closing(Plant(tmp_path, _sqlite_template.token, mail_server)) as plant:
        shutil.copy(_sqlite_template.home / "bearinglife.sqlite3", plant.home)
        yield plant


@contextmanager
def _grown(folder, cluster, template):
    name, source = f"test_{uuid4().hex}", template.env["DATABASE_URL"].rpartition("/")[2]
    with psycopg.connect(_running(cluster).url("postgres"), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {source}")
        connection.execute("CHECKPOINT")  # Or a crash takes the copy's sequences back to where they were copied.
    with ExitStack() as stack:
        redis, mail = Redis(folder), MailServer()
        stack.callback(redis.start().kill)
        stack.callback(mail.start().stop)
        plant = Plant(folder, template.token, mail, DATABASE_URL=cluster.url(name), REDIS_URL=redis.url)
        plant.redis, plant.cluster, plant.log_start = redis, cluster, cluster.log.stat().st_size
        yield stack.enter_context(closing(plant))


@pytest.fixture
def grown(tmp_path, _postgres_template, _cluster):
    """The plant on the tests' own PostgreSQL `.cluster` and `.redis`. Nothing else runs yet."""
    with _grown(tmp_path, _cluster, _postgres_template) as plant:
        yield plant


@pytest.fixture(scope="module")
def _shared_plant(tmp_path_factory, _postgres_template, _cluster):
    with _grown(tmp_path_factory.mktemp("plant"), _cluster, _postgres_template) as plant:
        plant.grow()
        yield plant


@pytest.fixture
def plant(_shared_plant):
    """A grown plant that is running, and is shared by a module's tests. Each keeps to rows of its own."""
    _shared_plant.log_start = _shared_plant.cluster.log.stat().st_size
    yield _shared_plant
    print(*(process.output[-5_000:] for process in _shared_plant.processes), sep="\n")
