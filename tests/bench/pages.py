"""A fixed set of pages, on the large fleet and on the small one: their queries, and their 95th percentile."""

import sys
import time
from datetime import timedelta

import numpy as np
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from bearinglife.api import tokens
from bearinglife.roles import give_role
from fleet.models import Installation
from scheduling.models import Assessment, Subscription, Work
from scheduling.notices.queueing import queue_due
from tests.bench.harness import SMALL_MACHINES, Line, duration

MOST = 5
REQUESTS = 20
READER = "bench"


def addresses():
    bearing = Installation.objects.filter(equipment=1, removed=None).earliest("pk")
    return {
        "Dashboard": reverse("dashboard"),
        "Dashboard, filtered": reverse("dashboard", query={"site": 2, "status": "ok"}),
        "Dashboard, searched": reverse("dashboard", query={"q": "motor drive"}),
        "Dashboard, sorted": reverse("dashboard", query={"sort": "-life_used_percent"}),
        "Dashboard, last page": reverse("dashboard", query={"page": 10**6}),
        "Equipment list": reverse("equipment-list"),
        "One machine": reverse("equipment", args=[1]),
        "One bearing": reverse("bearing", args=[bearing.pk]),
        "Risk": reverse("risk"),
        "Field life": reverse("field-life"),
        "Alerts": reverse("alerts"),
        "Deliveries": reverse("deliveries"),
        "Plan": reverse("plan"),
        "Work": reverse("work-list"),
        "Shutdowns": reverse("shutdowns"),
        "Parts": reverse("parts"),
        "Round sheet": reverse("round"),
        "Admin, equipment": reverse("admin:fleet_equipment_changelist"),
        "Admin, installations": reverse("admin:fleet_installation_changelist"),
        "Admin, readings": reverse("admin:fleet_reading_changelist"),
        **{f"API, {name}": f"/api/v1/{name}/" for name in ("status", "readings", "installations", "alerts")},
    }


def measure(bench):
    urls = [bench.copy(bench.fleet(machines)) for machines in (bench.machines, SMALL_MACHINES)]
    for url in urls:
        bench.run(put_to_use, url)
        bench.settle(url)
    large, small = (bench.run(visit_all, url, REQUESTS * bench.repeats).value for url in urls)
    for url in urls:
        bench.drop(url)
    lines = [_line(f"Page: {name}", large[name], small[name]) for name in large]
    return [_line("Dashboard, lists, admin lists and API pages, all together", _pooled(large), _pooled(small)), *lines]


def put_to_use():
    """Add what the lists of a plant in use hold: a delivery of each alert, and work on each second overdue bearing."""
    now = timezone.now()
    give_role(User.objects.create_user(READER), "planner")
    Subscription.objects.create(address="planner@plant.example")
    queue_due(now)
    overdue = Assessment.objects.filter(status="overdue").order_by("pk").values_list("pk", flat=True)
    Work.objects.bulk_create(
        Work(installation_id=pk, planned_for=now.date() + timedelta(days=pk % 90), planned_at=now)
        for pk in list(overdue)[::2]
    )


def clients():
    """A planner's browser, and a planner's script."""
    user, browser = User.objects.get(username=READER), Client(SERVER_NAME="localhost")
    browser.force_login(user)
    token = tokens.issue(user, "planner", now=timezone.now())
    return browser, Client(SERVER_NAME="localhost", headers={"Authorization": f"Token {token}"})


def visit_all(requests):
    """By page, (queries, seconds) of each request. The pages take turns, after a round that warms the process up."""
    browser, script = clients()
    pages = {name: (script if url.startswith("/api/") else browser, url) for name, url in addresses().items()}
    rounds = [{name: visit(*page) for name, page in pages.items()} for _ in range(requests + 1)][1:]
    return {name: [each[name] for each in rounds] for name in pages}


def visit(client, url):
    queries = []

    def count(execute, sql, *arguments):
        queries.append(sql)
        return execute(sql, *arguments)

    start = time.perf_counter()
    with connection.execute_wrapper(count):
        response = client.get(url)
    if response.status_code != 200:
        sys.exit(f"{url} answered {response.status_code}.")
    return len(queries), time.perf_counter() - start


def _pooled(pages):
    """Every request of every page, each with the queries of one whole round."""
    queries = sum(_queries(visits) for visits in pages.values())
    return [(queries, seconds) for visits in pages.values() for _, seconds in visits]


def _queries(visits):
    # The least, since a token's use is written down only now and then.
    return min(queries for queries, _ in visits)


def _line(work, large, small):
    slow, quick = (float(np.percentile([seconds for _, seconds in visits], 95)) for visits in (large, small))
    return Line(
        work,
        f"{duration(slow)}, {_queries(large)} queries",
        f"100 bearings: {duration(quick)}, {_queries(small)} queries",
        f"{slow / quick:.1f} ×",
        f"at most {MOST} ×, the same queries",
        slow <= MOST * quick and _queries(large) == _queries(small),
    )
