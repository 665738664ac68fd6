"""The web server of `serve`: its socket, the names that it answers to, and its life from start to signal."""

import atexit
import errno
import os
import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address
from threading import Thread
from typing import Any, NoReturn

from django.conf import settings
from django.core.management import CommandError
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from bearinglife.embedded import Background
from bearinglife.environment import ADDRESS_FILE, host_of

THREADS = 8
GRACE_SECONDS = 5


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise CommandError(f"--port must be between 0 and 65535, not {port}.")
    try:
        return socket.create_server((host.strip("[]"), port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} is in use, perhaps by another `bearinglife serve`. Stop that, or choose one with --port."
            ) from None
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise CommandError(f"Cannot listen on {host}, port {port}: {cause}. Check --host and --port.") from None


def adopt_address(host: str, bound: str, port: int) -> str:
    """Answer to the address that was asked for, and use it in links unless one is set. Returns it."""
    everywhere = ip_address(bound).is_unspecified
    name = socket.gethostname().lower() if everywhere else host.strip("[]").lower()
    url = f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"
    # With every interface open, the names that colleagues will type are unknown. No link is built from them.
    names = ["*"] if everywhere and not settings.PUBLIC_URL else [host_of(url), bound]
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, *names]
    if not settings.PUBLIC_URL:
        settings.BASE_URL = url
        with suppress(OSError):  # On a full disk, pages can still be read.
            (settings.HOME / ADDRESS_FILE).write_text(url)
    return settings.BASE_URL


def run(listener: socket.socket, on_ready: Callable[[], None]) -> NoReturn:
    """Serve until a signal comes, or a part dies."""
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: signals.append(number))
    # Django decides from the settings whether a proxy's headers count.
    server: Any = create_server(
        get_wsgi_application(), sockets=[listener], threads=THREADS, ident="", clear_untrusted_proxy_headers=False
    )
    web = Thread(target=server.run, name="Web", daemon=True)
    background = None if settings.REDIS_URL else Background()
    if background:
        background.start()
    web.start()
    on_ready()
    while not signals and web.is_alive() and (not background or background.alive()):
        time.sleep(0.1)
    _finish(server, background)
    print("Stopped." if signals else "A part of the service has died, so all of it stops.", file=sys.stderr)
    _leave(0 if signals else 1)


def _finish(server: Any, background: Background | None) -> None:
    """Take nothing new, and give the requests and tasks under way a moment to end."""
    server.accepting = False
    if background:
        background.stop()
    deadline = time.monotonic() + GRACE_SECONDS
    while time.monotonic() < deadline and (_answering(server) or (background and background.busy())):
        time.sleep(0.05)


def _answering(server: Any) -> bool:
    return any(channel.requests or channel.total_outbufs_len for channel in list(server.active_channels.values()))


def _leave(code: int) -> NoReturn:
    """Python would wait for a long task's thread. Its work is in a row, and is taken up again at the next start."""
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(code)
