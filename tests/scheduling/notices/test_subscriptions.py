import pytest

from fleet import services
from scheduling.models import Subscription

pytestmark = pytest.mark.django_db


def test_an_address_subscribes_to_a_site_once_in_any_case():
    services.save(Subscription(address="Ann@plant.example"), author=None)
    with pytest.raises(services.Rejected, match="same site and address"):
        services.save(Subscription(address="ann@PLANT.example"), author=None)


@pytest.mark.parametrize("address", ["ann", "ann@plant.example\nBcc: eve@plant.example", "a@x.example, b@x.example"])
def test_what_is_not_one_address_is_refused(address):
    with pytest.raises(services.Rejected, match="valid email"):
        services.save(Subscription(address=address), author=None)


def subscribed(client, address, path="/subscriptions/", **fields):
    wishes = {"level": "warning", "digest": "never", "digest_day": "mon", "digest_hour": 7}
    return client.post(path, {"address": address, **wishes, **fields}, follow=True)


def test_a_viewer_manages_their_own_and_a_planner_anyones(signed_in):
    viewer, planner = signed_in("viewer"), signed_in("planner")
    viewer.user.email = "vic@plant.example"
    viewer.user.save()
    subscribed(planner, "ann@plant.example")
    subscribed(planner, "Vic@plant.example")
    anns, vics = (f"/subscriptions/{each.pk}/" for each in Subscription.objects.all())

    assert "your own address" in subscribed(viewer, "eve@plant.example").text
    assert "your own address" in subscribed(viewer, "eve@plant.example", vics).text
    assert "same site and address" in subscribed(viewer, "vic@plant.example").text
    assert "ann@" not in viewer.get("/subscriptions/").text
    assert {viewer.post(anns + action).status_code for action in ("", "delete/", "test/")} == {403}
    subscribed(viewer, "vic@plant.example", vics, level="due")
    planner.post(f"{anns}delete/")
    assert list(Subscription.objects.values_list("key", "level")) == [("vic@plant.example", "due")]


def test_an_account_with_no_address_may_give_one_that_nobody_else_manages(signed_in, mailbox):
    first, second = signed_in("viewer"), signed_in("technician")
    subscribed(first, "vic@plant.example")
    assert "Someone else manages" in subscribed(second, "vic@plant.example").text
    first.post(f"/subscriptions/{Subscription.objects.get().pk}/test/")
    assert mailbox.subjects == ["Test from bearinglife"]
