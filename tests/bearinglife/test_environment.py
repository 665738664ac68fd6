import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ImproperlyConfigured

from bearinglife import environment


def test_starts_that_race_share_one_private_key_and_no_other_home_has_it(tmp_path, tmp_path_factory):
    with ThreadPoolExecutor(8) as pool:
        (key,) = set(pool.map(environment.secret_key, [tmp_path] * 8))
    (file,) = tmp_path.iterdir()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert key != environment.secret_key(tmp_path_factory.mktemp("other"))


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("BEARINGLIFE_SECRET_KEY", "s3cret", environment.secret_key),
        ("BEARINGLIFE_URL", "plant.example/s3cret", lambda _: environment.public_url()),
        ("BEARINGLIFE_URL", "https://plant.example/s3cret", lambda _: environment.public_url()),
        ("DATABASE_URL", "mysql://me:s3cret@127.0.0.1/plant", environment.database),
        ("DATABASE_URL", "postgres://me:s3cret/@127.0.0.1/plant", environment.database),
        ("REDIS_URL", "127.0.0.1:6379/s3cret", lambda _: environment.broker_url()),
        ("EMAIL_URL", "smtp://me:s3cret@127.0.0.1:port", lambda _: environment.mail()),
        ("EMAIL_URL", "smtp://me:s3cret@", lambda _: environment.mail()),
        ("EMAIL_URL", "smtp+tls://me:s3cret%C3%A4@mail.plant.example", lambda _: environment.mail()),
    ],
)
def test_a_bad_setting_is_named_but_not_shown(monkeypatch, tmp_path, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read(tmp_path)
    assert "s3cret" not in str(refusal.value)


def test_a_mail_url_gives_the_login_and_the_usual_port(monkeypatch):
    monkeypatch.setenv("EMAIL_URL", "smtp+tls://me%40plant.example:p%2Fw@mail.plant.example")
    mail = environment.mail()
    assert (mail["EMAIL_HOST_USER"], mail["EMAIL_HOST_PASSWORD"]) == ("me@plant.example", "p/w")
    assert (mail["EMAIL_PORT"], mail["EMAIL_USE_TLS"]) == (587, True)
    monkeypatch.setenv("EMAIL_URL", "")
    assert environment.mail() == {}


@pytest.mark.parametrize("scheme", ["smtps", "smtp+tls", "smtp+ssl"])
def test_port_465_is_spoken_to_in_tls_from_the_first_byte(monkeypatch, scheme):
    monkeypatch.setenv("EMAIL_URL", f"{scheme}://mail.plant.example:465")
    mail = environment.mail()
    assert (mail["EMAIL_PORT"], mail["EMAIL_USE_SSL"], mail.get("EMAIL_USE_TLS")) == (465, True, None)


def test_wal_is_used_only_on_mended_versions():
    versions = [
        (3, 40, 1),
        (3, 44, 5),
        (3, 44, 6),
        (3, 45, 0),
        (3, 50, 6),
        (3, 50, 7),
        (3, 51, 2),
        (3, 51, 3),
        (3, 52, 0),
    ]
    with_wal = [version for version in versions if "WAL" in environment.pragmas(version)]
    assert with_wal == [(3, 44, 6), (3, 50, 7), (3, 51, 3), (3, 52, 0)]


def test_without_wal_pages_can_be_read_during_a_large_write(tmp_path):
    writer, reader = (sqlite3.connect(tmp_path / "db", timeout=0, isolation_level=None) for _ in range(2))
    writer.executescript(f"{environment.pragmas((3, 40, 1))}; CREATE TABLE t (x); BEGIN IMMEDIATE")
    writer.executemany("INSERT INTO t VALUES (?)", [(bytes(1000),)] * 20_000)  # Ten times SQLite's 2 MB of cache.
    assert reader.execute("SELECT count(*) FROM t").fetchone() == (0,)
