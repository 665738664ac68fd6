"""Runs a command with DATABASE_URL set to a throw-away cluster: `python -m tests.on_postgres make test`."""

import os
import subprocess
import sys

from tests.fixtures.servers import Postgres

if __name__ == "__main__":
    cluster = Postgres()
    try:
        sys.exit(subprocess.call(sys.argv[1:], env={**os.environ, "DATABASE_URL": cluster.start().new_database()}))
    finally:
        cluster.remove()
