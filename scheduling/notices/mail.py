"""A notice as a mail in text and HTML, and what the mail server's answers mean."""

import smtplib
from contextlib import suppress
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMultiAlternatives, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.template.loader import render_to_string

from fleet.models.fields import tidy
from scheduling.notices.notice import MEANING, Failure, Notice, as_text, link

# Mail readers load no style sheet, so these repeat the site's.
TONES = {"overdue": "#b3261e", "due": "#a34a00", "warning": "#7a5c00", "unknown": "#5b4b8a"}


def send(address: str, notice: Notice, identity: str) -> Failure | None:
    connection = get_connection()
    try:
        return _hand_over(connection, address, notice, identity)
    finally:
        # Also after a refused password, which leaves the socket open. A rude goodbye does not undo a delivery.
        with suppress(OSError):
            connection.close()


def _hand_over(connection: BaseEmailBackend, address: str, notice: Notice, identity: str) -> Failure | None:
    try:
        connection.open()
    except OSError as error:
        # Even a refused password passes: once it is mended, all that waited should go.
        return Failure(f"The mail server cannot be used: {_said(error)}", of_server=True)
    try:
        connection.send_messages([message(address, notice, identity)])
    except (OSError, ValueError) as error:
        return _failure(error)
    return None


def message(address: str, notice: Notice, identity: str) -> EmailMultiAlternatives:
    """A mail that is sent again keeps its `identity`, by which many mailboxes drop the copy."""
    settings_url = link("subscriptions")
    headers = {
        "Message-ID": f"<{identity}@{urlsplit(settings.BASE_URL).hostname}>",
        "Auto-Submitted": "auto-generated",
    }
    # "=?" would open an encoded word, which a mail reader turns into other text.
    subject = tidy(notice.subject).replace("=?", "= ?")
    meaning = MEANING if notice.sections else ""
    text = "\n\n".join(filter(None, [as_text(notice), meaning, f"Choose what you are sent: {settings_url}"]))
    context = {
        "notice": notice,
        "sections": [(section, TONES[section.status]) for section in notice.sections],
        "meaning": meaning,
        "settings_url": settings_url,
    }
    mail = EmailMultiAlternatives(subject, f"{text}\n", to=[address], headers=headers)
    mail.attach_alternative(render_to_string("scheduling/notices/mail.html", context), "text/html")
    return mail


def _failure(error: Exception) -> Failure:
    match error:
        case smtplib.SMTPRecipientsRefused():
            code, text = next(iter(error.recipients.values()))
            # 530 asks us to sign in, which says nothing against the address.
            return Failure(f"The mail server refused the address: {_answer(code, text)}", code >= 500 and code != 530)
        case smtplib.SMTPSenderRefused():
            return Failure(f"The mail server refused the sender (see EMAIL_FROM): {_said(error)}", of_server=True)
        case smtplib.SMTPDataError():
            return Failure(f"The mail server refused the message: {_said(error)}", error.smtp_code >= 500)
        case OSError():
            return Failure(f"The mail server broke off: {_said(error)}")
    return Failure(f"The mail cannot be addressed: {_said(error)}", permanent=True)


def _said(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPResponseException):
        return _answer(error.smtp_code, error.smtp_error)
    return _printable(getattr(error, "strerror", None) or str(error) or type(error).__name__)


def _answer(code: int, text: bytes | str) -> str:
    return _printable(f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}")


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, tidy(text)))[:300]
