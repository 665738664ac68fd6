"""Every page that links lead to, on the demo plant and on an empty service."""

import html
import io
import re
from urllib.parse import urljoin, urlsplit

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.core.management import call_command
from django.db import connection
from django.urls import resolve, reverse
from django.utils import timezone

from fleet.models import Installation
from scheduling.models import Alert, Subscription, Work
from scheduling.work import Report, complete_work
from tests import plant
from tests.bearinglife.routes import ADMIN, PLANNER, ROUTES, TECHNICIAN, VIEWER
from tests.fixtures.browser import sign_in

pytestmark = pytest.mark.skipif(connection.vendor != "sqlite", reason="the pages are the same on both databases")

LINK = re.compile(r'<a [^>]*href="([^"#]+)')
WIDTHS = (1280, 390)
SERIOUS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter(each => ["serious", "critical"].includes(each.impact))
    .map(each => `${each.id} at ${each.nodes[0].target}`)"""
# One template serves all of these, so one model's will do.
ALIKE = re.compile(r"admin:\w+_(history|delete)")
# Files, and pages that only an upload, a channel or a stranger reaches. Their own tests open them.
NOT_LINKED = {"first-admin", "sign-in", "healthz", "health", "metrics", "designations", "calendar-feed", "channel"}
NOT_LINKED |= {"import-job", "import-progress", "log-job"}


def crawl(client, *more):
    """One address for each route that links lead to, with its response; and the links that do not open."""
    found, broken, ahead = {}, [], [(url, "") for url in ("/", *more)]
    for url, source in ahead:
        name = resolve(urlsplit(url).path).view_name
        if name in found:
            continue
        response = client.get(url, follow=True)
        is_page = response["Content-Type"].startswith("text/html")
        found[name] = url if is_page else None
        if response.status_code != 200:
            broken.append(f"{source} links to {url}, which gives {response.status_code}")
        elif is_page:
            links = (urljoin(url, html.unescape(href)) for href in LINK.findall(response.text))
            ahead += [(link, url) for link in links if link.startswith("/")]
    return found, broken


@pytest.mark.parametrize("role", [VIEWER, TECHNICIAN, PLANNER, ADMIN])
def test_no_link_of_an_empty_service_is_shut(signed_in, role):
    assert crawl(signed_in(role))[1] == []


def demo(author):
    """Loads the demo, and gives the pages of its bearings and machines that differ from the first ones."""
    call_command("load_demo", stderr=io.StringIO())
    plant.saved(Subscription(address="planner@plant.example", owner=author))
    fitted = Installation.objects.filter(removed=None).select_related("equipment")
    tags = ("C-102", "F-303", "F-305", "P-402")  # A field life, a log, no loads and a duty change.
    special = [fitted.filter(equipment__tag=tag).latest("position") for tag in tags]
    now = timezone.now()
    work = complete_work(fitted.filter(equipment__tag="P-203")[0], Report(now, "failed"), author=author, now=now)
    return [
        *(each.get_absolute_url() for each in (*special, work.installation, work.new_installation)),
        reverse("log", args=[special[1].equipment_id]),
        reverse("work-undo", args=[work.pk]),
        reverse("work-cancel", args=[Work.objects.planned()[0].pk]),
        reverse("alert-answer", args=[Alert.objects.open()[0].pk]),
    ]


def faults_of(page, url):
    page.goto(url)
    page.evaluate(AXE_SCRIPT)
    for width in WIDTHS:
        page.set_viewport_size({"width": width, "height": 800})
        yield from (f"{url} at {width} px: {fault}" for fault in page.evaluate(SERIOUS))
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            yield f"{url} at {width} px: overflows sideways"


@pytest.mark.django_db(transaction=True)
def test_every_page_of_the_demo_is_sound_at_desk_and_phone_width(live_server, signed_in, page):
    admin = signed_in(ADMIN)
    more = demo(admin.user)
    found, faults = crawl(admin, *more)
    for role in (VIEWER, TECHNICIAN):
        faults += crawl(signed_in(role))[1]
    expected = {name for name, route in ROUTES.items() if route.get and not name.startswith(("api-", "admin"))}
    assert expected - NOT_LINKED - found.keys() == set()

    faults += faults_of(page, f"{live_server.url}/sign-in/")
    sign_in(page, admin.user.username)
    pages = {ALIKE.sub(r"\1", name): url for name, url in found.items() if url}
    for url in dict.fromkeys([*pages.values(), *more]):
        faults += faults_of(page, live_server.url + url)
    assert faults == []
