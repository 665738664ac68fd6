"""The service's settings, kept apart from anything that the developer has stored."""

import atexit
import os
import shutil
import tempfile

os.environ["BEARINGLIFE_HOME"] = _home = tempfile.mkdtemp(prefix="bearinglife-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
for _name in list(os.environ):
    if _name.startswith(("REDIS_URL", "EMAIL_", "BEARINGLIFE_")) and _name != "BEARINGLIFE_HOME":
        del os.environ[_name]

from bearinglife.settings import *  # noqa: E402, F403
from bearinglife.settings import DATABASES  # noqa: E402

# A file rather than memory, so that threads meet SQLite's real locks.
_sqlite = "sqlite" in DATABASES["default"]["ENGINE"]
DATABASES["default"]["TEST"] = {"NAME": f"{_home}/test.sqlite3" if _sqlite else f"test_bearinglife_{os.getpid()}"}
DATABASES["default"]["CONN_MAX_AGE"] = 0  # A connection left open by a thread would keep the test database alive.

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
