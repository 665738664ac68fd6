"""A mail server and a webhook listener of the tests' own, on spare loopback ports."""

import asyncio
import json
import threading
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from aiosmtpd.controller import Controller

from tests.fixtures.processes import spare_port


class _Inbox:
    """After `hang()`, a sender is kept waiting with its message unaccepted, and `caught` is set, until `release()`."""

    def __init__(self):
        self.port, self.messages, self.server = spare_port(), [], None
        self.caught, self._open = threading.Event(), threading.Event()
        self._open.set()

    def hang(self):
        self._open.clear()

    def release(self):
        self._open.set()


class MailServer(_Inbox):
    """`url` is an EMAIL_URL. `refuse[address]` is the answer for that recipient. It can be stopped and restarted."""

    def __init__(self):
        super().__init__()
        self.url, self.refuse = f"smtp://127.0.0.1:{self.port}", {}

    def start(self):
        self.server = Controller(self, hostname="127.0.0.1", port=self.port, server_hostname="test", ready_timeout=60)
        self.server.start()
        return self

    def stop(self):
        if self.server:
            self.server.stop()
            self.server = None

    def to(self, address):
        return [mail for mail in self.messages if address in mail.recipients]

    @property
    def subjects(self):
        return [str(mail["Subject"]) for mail in self.messages]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.refuse:
            envelope.rcpt_tos.append(address)
        return self.refuse.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if not self._open.is_set():
            self.caught.set()
            while not self._open.is_set():
                await asyncio.sleep(0.02)
            return "451 Held too long"
        mail = message_from_bytes(envelope.content, policy=policy.default)
        mail.recipients = envelope.rcpt_tos
        mail.text, mail.html = (mail.get_body([kind]).get_content() for kind in ("plain", "html"))
        self.messages.append(mail)
        return "250 OK"


class Webhook(_Inbox):
    """`url` is an Apprise URL. It answers with `status`; `messages` are the bodies it took, `requests` all it saw."""

    SECRET = "hush7Secret9Token"

    def __init__(self):
        super().__init__()
        self.url, self.status, self.requests = f"json://127.0.0.1:{self.port}/{self.SECRET}", 200, []

    def start(self):
        self.server = ThreadingHTTPServer(("127.0.0.1", self.port), _Handler)
        self.server.inbox = self
        threading.Thread(target=self.server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def stop(self):
        self.release()
        if self.server:
            self.server.shutdown()
            self.server.server_close()
            self.server = None


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        inbox, body = self.server.inbox, self.rfile.read(int(self.headers.get("Content-Length", 0)))
        inbox.requests.append(f"{self.command} {self.path}")
        if not inbox._open.is_set():
            inbox.caught.set()
            inbox._open.wait()
            return
        if inbox.status == 200:
            inbox.messages.append(json.loads(body))
        self.send_response(inbox.status)
        self.send_header("Location", "/elsewhere")
        self.send_header("Content-Length", "0")
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *args):
        pass


@pytest.fixture
def mail_server():
    """For a service in another process: `new_service(EMAIL_URL=mail_server.url)`."""
    server = MailServer().start()
    yield server
    server.stop()


@pytest.fixture
def mailbox(mail_server, settings):
    """The mail server, with this process set up to send to it."""
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.MAIL_CONFIGURED = "127.0.0.1", mail_server.port, True
    return mail_server


@pytest.fixture
def webhook():
    listener = Webhook().start()
    yield listener
    listener.stop()
