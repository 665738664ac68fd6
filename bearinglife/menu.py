"""The menu: a few sections, each with its pages as tabs."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject


@dataclass(frozen=True)
class Page:
    label: str
    url_name: str
    permission: str = ""
    below: tuple[str, ...] = ()  # The names of pages that are reached from this one.


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    current: bool


SECTIONS: dict[str, list[Page]] = {
    "Bearings": [
        Page("Dashboard", "dashboard", below=("bearing", "what-if")),
        Page("Risk", "risk"),
        Page("Field life", "field-life", below=("field-life-group", "repeat-failures")),
    ],
    "Alerts": [
        Page("Inbox", "alerts", below=("alert-answer",)),
        Page("Deliveries", "deliveries"),
        Page("Subscriptions", "subscriptions", below=("subscription",)),
        Page("Channels", "channels", "scheduling.change_channel", below=("channel",)),
    ],
    "Plan": [
        Page("Timeline", "plan", below=("calendar",)),
        Page("Work", "work-list", below=("work-plan", "work-cancel", "replace", "work-undo")),
        Page("Shutdowns", "shutdowns", below=("shutdown", "shutdown-add", "shutdown-change")),
        Page("Parts", "parts"),
    ],
    "Equipment": [
        Page("Machines", "equipment-list", below=("equipment", "floor", "reading-add", "reading-correct")),
        Page("Loads", "machine-loads", "fleet.add_dutystep"),
        Page("Round sheet", "round"),
        Page("QR labels", "labels"),
    ],
    "Calculator": [
        Page("Life", "calculator"),
        Page("Loads from power", "shaft-loads", below=("save-duty-step",)),
        Page("Catalogue", "catalogue"),
    ],
    "Data": [
        Page("Import", "import", "fleet.add_reading", below=("import-job",)),
        Page("Operating logs", "log-import", below=("log-job", "log")),
        Page("Export", "export"),
        Page("API", "api-docs", below=("tokens",)),
        Page("Admin", "admin:index", "fleet.change_equipment"),
    ],
}


def menu(request: HttpRequest) -> dict[str, Any]:
    return {"menu": SimpleLazyObject(lambda: _links(request))}


def _links(request: HttpRequest) -> dict[str, list[Link]]:
    sections: list[Link] = []
    pages: list[Link] = []
    if request.user.is_authenticated:
        for label, section in SECTIONS.items():
            links = [link for page in section if (link := _link(page, request))]
            current = any(link.current for link in links)
            if links:
                sections.append(Link(label, links[0].url, current))
            if current:
                pages = links
    return {"sections": sections, "pages": pages}


def _link(page: Page, request: HttpRequest) -> Link | None:
    if page.permission and not request.user.has_perm(page.permission):
        return None
    here = request.resolver_match.view_name if request.resolver_match else ""
    here = "admin:index" if here.startswith("admin:") else here
    return Link(page.label, reverse(page.url_name), here in (page.url_name, *page.below))
