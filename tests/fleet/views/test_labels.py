import pytest
import segno
from django.urls import reverse

from fleet.views.labels import is_loopback
from tests import plant


def test_a_label_holds_the_public_address_of_the_phone_page(signed_in, settings):
    settings.BASE_URL = "https://bearings.example.com"
    machine, _ = plant.machine("<P-101>"), plant.machine("P-102")
    page = signed_in("viewer").get(reverse("labels"), {"equipment": machine.pk})
    code = segno.make_qr(f"https://bearings.example.com/floor/{machine.pk}/", error="q").svg_data_uri(omitsize=True)
    assert page.context["labels"] == [(machine, code)]
    assert "<P-101>" not in page.text
    assert "Phones cannot reach" not in page.text


def test_labels_are_filtered_and_warn_of_an_address_that_phones_cannot_reach(signed_in, settings):
    settings.BASE_URL = "http://127.0.0.1:8000"
    _, fan = plant.machine("P-101"), plant.machine("F-1")
    page = signed_in("viewer").get(reverse("labels"), {"q": "f-"})
    assert [machine for machine, _ in page.context["labels"]] == [fan]
    assert "Phones cannot reach http://127.0.0.1:8000" in page.text


@pytest.mark.parametrize("asked", ["abc", "7", "9" * 30])
def test_an_unknown_machine_has_no_label(signed_in, asked):
    assert signed_in("viewer").get(reverse("labels"), {"equipment": asked}).status_code == 404


def test_which_addresses_are_loopback():
    assert all(
        is_loopback(f"http://{host}:8000") for host in ("localhost", "a.localhost", "127.0.1.1", "[::1]", "0.0.0.0")
    )
    assert not any(is_loopback(f"http://{host}") for host in ("192.0.2.7", "plant-pc", "localhost.example.com"))
