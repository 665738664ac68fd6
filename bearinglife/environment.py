"""Turns the environment's variables into settings, or says which one is wrong without repeating its secrets."""

import os
import secrets
import sqlite3
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

ADDRESS_FILE = "address"
SHORTEST_KEY = 50


def variable(name: str, default: str = "") -> str:
    """An empty variable is an absent one, as Compose and systemd pass them."""
    return os.environ.get(name, "").strip() or default


def whole_number(name: str, default: int) -> int:
    text = variable(name, str(default))
    if not text.isdecimal():
        raise ImproperlyConfigured(f"{name} must be a whole number, not “{text}”.")
    return int(text)


def home() -> Path:
    folder = Path(variable("BEARINGLIFE_HOME") or user_data_path("bearinglife")).expanduser().absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(folder, error) from None
    return folder


def secret_key(folder: Path) -> str:
    if key := variable("BEARINGLIFE_SECRET_KEY"):
        if len(key) < SHORTEST_KEY:
            raise ImproperlyConfigured(
                f"BEARINGLIFE_SECRET_KEY needs at least {SHORTEST_KEY} random characters. Unset it to have one made."
            )
        return key
    path = folder / "secret-key"
    try:
        if not path.exists():
            _make_key(path)
        key = path.read_text().strip()
    except OSError as error:
        raise _unusable(folder, error) from None
    if len(key) < SHORTEST_KEY:
        raise ImproperlyConfigured(f"{path} is damaged. Delete it to have a new key made; everyone then signs in anew.")
    return key


def _make_key(path: Path) -> None:
    """Processes that start together must end up with one key, and none may read half of it."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(48))
        try:
            os.link(draft, path)
        except FileExistsError:
            pass
        except OSError:  # The file system has no hard links.
            draft.replace(path)


def _unusable(folder: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"Cannot use the folder {folder}: {error.strerror}. BEARINGLIFE_HOME names another.")


def public_url() -> str:
    url = _url("BEARINGLIFE_URL", ("http", "https"), "https://bearings.example.com").rstrip("/")
    parts = urlsplit(url)
    if url and (not parts.hostname or parts.path or parts.query or parts.username):
        raise ImproperlyConfigured("BEARINGLIFE_URL must be a host with no path, such as https://bearings.example.com.")
    return url and f"{parts.scheme}://{parts.netloc.lower()}"


def served_url(folder: Path) -> str:
    """Where `serve` last listened, so that mail sent by a command links there too."""
    try:
        return (folder / ADDRESS_FILE).read_text().strip() or "http://127.0.0.1:8000"
    except OSError:
        return "http://127.0.0.1:8000"


def host_of(url: str) -> str:
    host = urlsplit(url).hostname or ""
    return f"[{host}]" if ":" in host else host


def database(folder: Path) -> dict[str, Any]:
    url = _url("DATABASE_URL", ("postgres", "postgresql", "psql", "pgsql", "sqlite"), "postgres://user@host/name")
    config: dict[str, Any] = environ.Env.db_url_config(url) if url else {"NAME": str(folder / "bearinglife.sqlite3")}
    if url and not url.startswith("sqlite"):
        # Without keep-alives, a server that vanishes holds a worker for the system's two hours.
        waits = {"connect_timeout": 5, "keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}
        options = {**waits, **config.get("OPTIONS", {})}
        return {**config, "OPTIONS": options, "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
    options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": pragmas(sqlite3.sqlite_version_info)}
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": config["NAME"], "OPTIONS": options}


def pragmas(version: tuple[int, ...]) -> str:
    """WAL only where its rare corruption at a checkpoint is mended."""
    mended = version >= (3, 51, 3) or (3, 50, 7) <= version < (3, 51) or (3, 44, 6) <= version < (3, 45)
    if mended:
        return "PRAGMA journal_mode=WAL"
    # A writer that spills its cache shuts readers out until it commits. This keeps 500 MB of an import in memory.
    return "PRAGMA journal_mode=DELETE; PRAGMA cache_spill=125000"


def broker_url() -> str:
    return _url("REDIS_URL", ("redis", "rediss", "redis+socket"), "redis://127.0.0.1:6379/0")


def mail() -> dict[str, Any]:
    """Django's EMAIL_* settings; none where no server is named."""
    url = _url("EMAIL_URL", tuple(environ.Env.EMAIL_SCHEMES), "smtp+tls://user:password@mail.example.com:587")
    if not url:
        return {}
    config = environ.Env.email_url_config(url)
    if url.startswith("smtp") and not config["EMAIL_HOST"]:
        raise ImproperlyConfigured("EMAIL_URL names no server. Write it as smtp://mail.example.com:25.")
    if config["EMAIL_PORT"] == 465 and config.pop("EMAIL_USE_TLS", False):
        # django-environ reads smtps:// as STARTTLS, and would wait for a greeting that this port sends only inside TLS.
        config["EMAIL_USE_SSL"] = True
    if not f"{config['EMAIL_HOST_USER']}{config['EMAIL_HOST_PASSWORD']}".isascii():
        raise ImproperlyConfigured("EMAIL_URL's user and password must be ASCII: Python's mail client sends no other.")
    usual_port = 465 if config.get("EMAIL_USE_SSL") else 587 if config.get("EMAIL_USE_TLS") else 25
    return {"EMAIL_PORT": usual_port} | {
        name: value for name, value in config.items() if value and name.startswith("EMAIL_")
    }


def _url(name: str, schemes: tuple[str, ...], example: str) -> str:
    url = variable(name)
    try:
        parts = urlsplit(url)
        if not url or (parts.scheme in schemes and parts.port != 0):
            return url
    except ValueError:
        pass
    raise ImproperlyConfigured(
        f"{name} cannot be read. Write it as {example}, with any of @ : / # ? in a password percent-encoded."
    )
