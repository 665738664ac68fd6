"""Chat rooms and webhooks, through Apprise.

A channel's whole URL is a secret. Apprise puts parts of it into its log lines and errors, so none is passed on.
"""

import logging
import re
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError

from scheduling.notices.notice import Failure, Notice, as_text

WEBHOOKS = frozenset({"json", "jsons", "form", "forms", "xml", "xmls"})
# These rooms read Markdown in what Apprise hands them as plain text.
UNESCAPED = frozenset({"discord", "mmost", "mmosts", "zulip"})
# Only services that speak HTTP. Others of Apprise's schemes write to the desktop or the system log, or send mail.
SCHEMES = (
    WEBHOOKS
    | UNESCAPED
    | {"apprise", "apprises", "gchat", "gotify", "gotifys", "matrix", "matrixs", "ntfy", "ntfys", "opsgenie"}
    | {"pagerduty", "pover", "rocket", "rockets", "signal", "signals", "slack", "tgram", "twilio", "webex"}
    | {"workflow", "workflows", "wxteams"}
)
CONNECT_SECONDS, READ_SECONDS, TOTAL_SECONDS = 4, 8, 25
LISTED = 10
ASK_AGAIN = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_EARLY, HTTPStatus.TOO_MANY_REQUESTS)

for _name in ("apprise", "urllib3"):
    logging.getLogger(_name).propagate = False
    logging.getLogger(_name).addHandler(logging.NullHandler())


def validate_url(url: str) -> None:
    _service(url)


def send(url: str, notice: Notice) -> Failure | None:
    import apprise

    try:
        scheme, service = _service(url)
    except ValidationError as error:
        return Failure(error.messages[0], permanent=True)
    title = _inert(" ".join(notice.subject.split()), scheme)
    room = service.body_maxlen * 0.8 - len(title)  # The rest is for Apprise's own escapes.
    bodies = [_inert(as_text(notice, most), scheme) for most in range(LISTED, -1, -1)]
    body = next((body for body in bodies if len(body) <= room), bodies[-1])
    with apprise.Apprise(service).notify(body, title, body_format="text", timeout=TOTAL_SECONDS) as result:
        return None if result else _failure(" ".join(entry.message for entry in result.logs()))


def _service(url: str) -> tuple[str, Any]:
    """The scheme, and Apprise's service with our limits in place of whatever the URL asks for."""
    import apprise  # It takes a second to load, which no other command should pay.

    try:
        parts = apprise.plugins.url_to_dict(url) if url.isprintable() else None
    except Exception:  # Whatever it says would quote the URL.
        parts = None
    if not parts or parts["schema"] not in SCHEMES:
        raise ValidationError(
            "This is not a whole Apprise URL of a chat or webhook service. For a webhook write jsons://host/path in "
            f"place of https://host/path. Allowed: {', '.join(sorted(SCHEMES))}."
        )
    if parts.get("template"):
        raise ValidationError("Leave out template=: it would read a file on the server.")
    scheme = parts["schema"]
    asset = apprise.AppriseAsset(app_id="bearinglife", app_desc="bearinglife", image_url_mask="", image_url_logo="")
    service: Any = apprise.Apprise.instantiate(parts, asset=asset)
    if service is None:
        raise ValidationError("A part of this URL is missing or malformed. Compare it with the service's Apprise form.")
    service.redirects = False  # Apprise would follow with an empty GET, and call that a success.
    service.optional = False  # Or a failure would be reported as a success.
    service.retry = 0
    service.overflow_mode = apprise.OverflowMode.TRUNCATE
    service.socket_connect_timeout, service.socket_read_timeout = CONNECT_SECONDS, READ_SECONDS
    return scheme, service


def _inert(text: str, scheme: str) -> str:
    """A machine's name must not call a whole room, pose as a link, or change the type."""
    if scheme in WEBHOOKS:
        return text
    if scheme in UNESCAPED:
        text = re.sub(r"[\\*`~|]|(?<![^\W_])_|_(?![^\W_])|^[#>]", r"\\\g<0>", text, flags=re.MULTILINE)
    return re.sub(r"[@<]|\](?=\()", "\\g<0>\N{ZERO WIDTH SPACE}", text)


def _failure(log: str) -> Failure:
    """Only the HTTP status is taken from Apprise's log."""
    found = re.search(r"error=([1-5]\d\d)\b", log)
    if not found:
        return Failure("The service could not be reached, gave no answer in time, or did not take the message.")
    code = int(found[1])
    if 300 <= code < 400:
        return Failure(f"The service answered {code}, a redirect, which is not followed. Use its final address.", True)
    if 400 <= code < 500 and code not in ASK_AGAIN:
        return Failure(f"The service refused the message with {code}. Check the channel's URL.", permanent=True)
    return Failure(f"The service answered {code}.")
