import io
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.utils import timezone

from bearinglife.models import Token
from bearinglife.roles import give_role, role_of
from tests.fixtures.api import Caller

pytestmark = pytest.mark.django_db
SITE = {"name": "Works"}


def create(name, role, *more):
    out = io.StringIO()
    call_command("create_token", name, "--role", role, *more, stdout=out, stderr=io.StringIO())
    (token,) = out.getvalue().split()
    return token


def test_the_command_makes_the_account_and_only_a_hash_is_kept():
    token = create("historian", "planner")
    Caller(token).post("sites/", SITE)
    account = User.objects.get()
    assert (role_of(account), account.has_usable_password()) == ("planner", False)
    assert token[10:] not in str(Token.objects.values().get())


def test_an_account_keeps_its_role_and_a_token_gets_no_more_than_was_asked_for(account):
    account("admin", "ann")
    Caller(create("ann", "viewer")).post("sites/", SITE, 403)
    assert role_of(User.objects.get(username="ann")) == "admin"

    bob, token = account("technician", "bob"), create("bob", "technician")
    with pytest.raises(CommandError, match="has the role technician"):
        create("bob", "planner")
    give_role(bob, "admin")
    Caller(token).post("sites/", SITE, 403)
    Caller(token).post("readings/", [], 200)
    give_role(bob, "viewer")
    Caller(token).post("readings/", [], 403)


@pytest.mark.parametrize("arguments", [("", "viewer"), ("a b", "viewer"), ("ann", "viewer", "--days", "0")])
def test_bad_arguments_leave_no_account(arguments):
    with pytest.raises(CommandError):
        create(*arguments)
    assert not User.objects.exists()


def test_a_token_ends_by_revocation_by_date_or_with_its_account(time_machine):
    revoked, dated, kept = create("ann", "viewer"), create("ann", "viewer", "--days", "1"), create("ann", "viewer")
    call_command("revoke_token", "ann", "--start", revoked[:9], stdout=io.StringIO())
    Caller(revoked).get("status/", 401)
    Caller(dated).get("status/")
    time_machine.move_to(timezone.now() + timedelta(days=1))
    Caller(dated).get("status/", 401)
    Caller(kept).get("status/")
    User.objects.update(is_active=False)
    Caller(kept).get("status/", 401)


def test_people_manage_their_own_tokens_and_an_admin_everyones(signed_in):
    ann, bob, admin = signed_in("technician", "ann"), signed_in("planner", "bob"), signed_in("admin")
    assert ann.post("/tokens/", {"label": "Phone", "role": "planner"}).context["secret"] is None
    secret = ann.post("/tokens/", {"label": "Phone", "role": "technician"}).context["secret"]
    assert ["Phone" in each.get("/tokens/").text for each in (ann, bob, admin)] == [True, False, True]
    assert secret not in ann.get("/tokens/").text
    address = f"/tokens/{Token.objects.get().pk}/revoke/"
    assert bob.post(address).status_code == 404
    Caller(secret).get("status/")
    admin.post(address)
    Caller(secret).get("status/", 401)


def test_a_token_opens_no_page():
    assert Caller(create("ann", "admin")).client.get("/tokens/").status_code == 302
