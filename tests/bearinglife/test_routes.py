"""Every route, by every method, as each role and as a stranger."""

import copy
import re
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver
from django.utils import timezone
from django.utils.regex_helper import normalize

from fleet.models import Shutdown
from scheduling.models import Subscription
from scheduling.refresh import refresh_all
from tests import plant
from tests.bearinglife.routes import ADMIN, ADMIN_MODELS, PLANNER, ROLES, ROUTES, SHUT, STRANGER, Route

MODEL_PAGE = re.compile(r"admin:([a-z]+)_([a-z]+)_(changelist|add|change|delete|history|simple_history)")
OLD_ADMIN_ADDRESS = re.compile(r"admin/\w+/\w+/<path:object_id>/")  # Django's redirect to the change page.
WRITE = re.compile(r'\s*(?:INSERT INTO|UPDATE|DELETE FROM) "(?!django_session)(\w+)"')
QUERIES = {"admin:autocomplete": "?app_label=fleet&model_name=installation&field_name=bearing"}


def walk(patterns=None, above=(), namespace=""):
    """Each route's name, with the patterns that lead to it."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        chain = (*above, each.pattern)
        if isinstance(each, URLResolver):
            yield from walk(each.url_patterns, chain, f"{namespace}{each.namespace}:" if each.namespace else namespace)
        else:
            yield namespace + each.name if each.name else "".join(map(str, chain)), chain


def route_of(name):
    if name in ROUTES:
        return ROUTES[name]
    if OLD_ADMIN_ADDRESS.fullmatch(name):
        return Route(PLANNER)
    if (page := MODEL_PAGE.fullmatch(name)) and (role := ADMIN_MODELS.get(f"{page[1]}_{page[2]}")):
        return Route(None) if name in SHUT else Route(role, role, f"{page[1]}.{page[2]}")
    return None


def address(name, chain, route):
    """The route's address, and whether all that it names exists."""
    template, parameters = normalize("".join(pattern.regex.pattern for pattern in chain))[0]
    values = dict(route.args)
    if route.of and (row := apps.get_model(route.of).objects.order_by("pk").last()):
        values = dict.fromkeys(("pk", "id", "object_id"), row.pk) | values
    path = template % {parameter: values.get(parameter, 0) for parameter in parameters}
    return f"/{path}{QUERIES.get(name, '')}", set(parameters) <= set(values)


def rows(author):
    """One row of each model that a route's `of` names."""
    now = timezone.now()
    installation = plant.worn(17_000, now - timedelta(days=2))
    plant.read(installation.equipment, now - timedelta(days=1), 17_010, author=author)
    day = now.date() + timedelta(days=30)
    plant.saved(Shutdown(site=plant.site(), name="Summer", start=day, end=day))
    plant.saved(Subscription(address="ann@plant.example", owner=author))
    refresh_all(now)


def send(client, method, url):
    """The response and the tables written to. Nothing is kept, not even a sign-out."""
    written, cookies = set(), copy.deepcopy(client.cookies)

    def note(execute, sql, *arguments):
        written.update(WRITE.findall(sql))
        return execute(sql, *arguments)

    with transaction.atomic():
        with connection.execute_wrapper(note):
            response = client.post(url) if method == "POST" else client.generic(method, url)
            response.getvalue()
        transaction.set_rollback(True)
    client.cookies = cookies
    return response, written


def fault(role, method, route, exists, response, written):
    status, sent_to = response.status_code, urlsplit(response.get("Location", ""))
    asked_to_sign_in = status == 401 or (sent_to.path == "/sign-in/" and "next=" in sent_to.query)
    refused = status == 403 or (role == STRANGER and asked_to_sign_in)
    lowest = route.get if method == "GET" else route.write or route.get
    if status >= 500 and not (status == 503 and response.resolver_match.url_name == "health"):
        return f"fails with {status}"
    if lowest is None or ROLES.index(role) < ROLES.index(lowest):
        # Some pages look for the row first; the admin then goes back to its front page.
        not_found = not exists and role != STRANGER and (status == 404 or sent_to.path == "/admin/")
        if written or not (refused or status == 405 or not_found):
            return f"is not refused: {status}, writing to {sorted(written)}"
    elif method != "GET" and not route.write:
        return written and f"writes to {sorted(written)}"
    elif refused or asked_to_sign_in or (status == 404 and exists) or (status == 405 and method == "GET"):
        return f"is refused with {status}"
    elif method == "GET" and written:
        return f"writes to {sorted(written)}"
    return None


def test_every_route_is_in_the_table_and_the_table_has_no_other():
    names = {name for name, _ in walk()}
    unknown = sorted(name for name in names if not route_of(name))
    assert not unknown, f"add these to tests/bearinglife/routes.py: {' '.join(unknown)}"
    assert sorted((ROUTES.keys() | SHUT) - names) == []
    assert [model for model in ADMIN_MODELS if f"admin:{model}_changelist" not in names] == []


@pytest.mark.parametrize("role", ROLES)
def test_a_role_gets_what_the_table_gives_it_and_no_more(role, signed_in, account):
    client = Client() if role == STRANGER else signed_in(role)
    colleague = account(ADMIN, "colleague")
    rows(author=getattr(client, "user", colleague))
    client.raise_request_exception = False
    faults = []
    for name, chain in walk():
        if route := route_of(name):
            url, exists = address(name, chain, route)
            for method in ("GET", "POST", "PUT", "PATCH", "DELETE") if url.startswith("/api/") else ("GET", "POST"):
                if found := fault(role, method, route, exists, *send(client, method, url)):
                    faults.append(f"{name}: {method} {url} {found}")
    assert not faults, "\n".join(faults)
