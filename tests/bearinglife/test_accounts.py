from datetime import timedelta

import pytest
import time_machine
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from bearinglife.roles import give_role, role_of
from tests.fixtures.accounts import PASSWORD

pytestmark = pytest.mark.django_db
NEW = "a-new-one-of-some-length"
FIRST = {"username": "first", "password1": NEW, "password2": NEW}


def attempt(password, name="planner", **meta):
    return Client().post("/sign-in/", {"username": name, "password": password}, **meta).status_code


@pytest.mark.parametrize(
    ("permission", "holders"),
    [
        ("fleet.view_reading", "viewer technician planner admin"),
        ("fleet.add_reading", "technician planner admin"),
        ("scheduling.complete_work", "technician planner admin"),
        ("scheduling.change_alert", "technician planner admin"),
        ("fleet.void_any_reading", "planner admin"),
        ("fleet.change_bearing", "planner admin"),
        ("scheduling.view_channel", "admin"),
        ("auth.view_user", "admin"),
    ],
)
def test_who_holds_a_permission(account, permission, holders):
    roles = ("viewer", "technician", "planner", "admin")
    assert [role for role in roles if account(role).has_perm(permission)] == holders.split()


def test_a_new_role_leaves_nothing_of_the_old(account):
    give_role(account("admin"), "viewer")
    user = User.objects.get()
    assert (role_of(user), user.is_staff, user.has_perm("fleet.add_reading")) == ("viewer", False, False)


def test_an_admin_gives_and_changes_a_role_with_one_field(signed_in):
    admin = signed_in("admin")
    admin.post("/admin/auth/user/add/", {**FIRST, "role": "planner", "usable_password": "true"})
    user = User.objects.get(username="first")
    assert (role_of(user), user.is_staff) == ("planner", True)
    admin.post(f"/admin/auth/user/{user.pk}/change/", {"username": "first", "role": "technician", "is_active": "on"})
    user.refresh_from_db()
    assert (role_of(user), user.is_staff) == ("technician", False)


@pytest.mark.parametrize("change", [{"role": "planner", "is_active": "on"}, {"role": "admin"}])
def test_an_admin_cannot_shut_themselves_out(signed_in, change):
    admin = signed_in("admin")
    response = admin.post(f"/admin/auth/user/{admin.user.pk}/change/", {"username": "admin", **change})
    assert "Ask another admin" in response.text
    assert User.objects.filter(is_superuser=True, is_active=True).exists()


def test_five_wrong_passwords_pause_that_name_at_that_address_for_15_minutes(account):
    account("planner"), account("viewer")
    assert [attempt("wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert attempt(PASSWORD) == 429
    assert attempt(PASSWORD, HTTP_X_FORWARDED_FOR="127.0.0.9") == 429  # No proxy is declared, so none is believed.
    assert attempt(PASSWORD, "viewer") == attempt(PASSWORD, REMOTE_ADDR="127.0.0.2") == 302
    with time_machine.travel(timezone.now() + timedelta(minutes=16)):
        assert attempt(PASSWORD) == 302


def test_behind_a_proxy_the_address_is_the_one_that_the_proxy_saw(account, settings):
    settings.PROXIES = 1
    account("planner")
    statuses = [attempt("wrong", HTTP_X_FORWARDED_FOR=f"127.0.1.{claim}, 127.0.0.2") for claim in range(5)]
    assert statuses[-1] == 429
    assert attempt(PASSWORD, HTTP_X_FORWARDED_FOR="127.0.0.3") == attempt(PASSWORD, HTTP_X_FORWARDED_FOR="?") == 302


def test_changing_the_password_signs_out_the_other_devices(signed_in):
    desk, phone = signed_in("technician"), signed_in("technician")
    weak = desk.post("/account/", {"old_password": PASSWORD, "new_password1": "short", "new_password2": "short"})
    assert "too short" in weak.text
    desk.post("/account/", {"old_password": PASSWORD, "new_password1": NEW, "new_password2": NEW})
    assert (desk.get("/account/").status_code, phone.get("/account/").status_code) == (200, 302)
    assert Client().login(username="technician", password=NEW)


@pytest.mark.parametrize(("printed", "sent"), [("", ""), ("right", ""), ("right", "wröng")])
def test_no_first_admin_without_the_printed_token(client, settings, printed, sent):
    settings.FIRST_ADMIN_TOKEN = printed
    assert client.post(f"/first-admin/?token={sent}", FIRST).status_code == 403
    assert not User.objects.exists()


def test_the_token_is_void_once_there_is_an_admin(client, settings, account):
    settings.FIRST_ADMIN_TOKEN = "right"
    account("admin")
    client.post("/first-admin/?token=right", FIRST)
    assert not User.objects.filter(username="first").exists()
