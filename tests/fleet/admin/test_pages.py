"""Every list and form of the fleet's admin."""

from datetime import date

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from fleet import services
from fleet.admin.lists import CappedPaginator
from fleet.models import Bearing, DutyChange, LoadModel, LogBlock, Lubricant, Record, Runtime, Shutdown, Site
from tests import plant
from tests.fleet.admin.typing_in import errors, send, url
from tests.plant import utc

MODELS = [model for model in admin.site._registry if model._meta.app_label == "fleet"]


def one_of_each(name, author=None):
    site, cycle = plant.site(name, time_zone="Europe/Paris"), plant.duty(name)
    machine = plant.machine(name, site=site, duty_cycle=cycle, parent=plant.machine(f"{name} line", site=site))
    bearing = plant.saved(Bearing(designation=name, kind="ball", c_kn=30))
    plant.fit(machine, utc("01-01"), bearing=bearing, lubricant=plant.saved(Lubricant(name=name, viscosity_40=100)))
    services.void_reading(plant.read(machine, utc("02-01"), 5, author=author), author=author)
    plant.read(machine, utc("02-01"), 6, author=author)
    plant.saved(Shutdown(site=site, start=date(2026, 8, 1), end=date(2026, 8, 9)))
    plant.saved(DutyChange(equipment=machine, duty_cycle=cycle, start=utc("03-01")))
    plant.saved(LoadModel(equipment=machine, position="Drive end", radial_kn=1))
    plant.saved(Runtime(equipment=machine, start=utc("01-05"), end=utc("01-06"), hours=8))
    LogBlock.objects.create(equipment=machine, start=utc("01-07"), end=utc("01-08"), data=b"")
    return machine


def queries(client, address):
    with CaptureQueriesContext(connection) as made:
        assert client.get(address).status_code == 200
    return len(made)


def test_every_record_has_an_admin_or_is_an_inline_row():
    inline = {each.model for model in MODELS for each in admin.site.get_model_admin(model).inlines}
    assert {model for model in Record.__subclasses__() if model._meta.app_label == "fleet"} <= {*MODELS, *inline}


def test_lists_need_no_more_queries_for_more_rows(planner):
    lists = [url(model._meta.model_name, "changelist") for model in MODELS]
    lists += [url("reading", "changelist") + "?voided=yes", url("installation", "changelist") + "?q=a"]
    one_of_each("A", planner.user)
    few = [queries(planner, address) for address in lists]
    for name in ("AB", "AC", "AD"):
        one_of_each(name, planner.user)
    assert [queries(planner, address) for address in lists] == few


def test_every_form_opens_and_saves_as_it_is_without_a_change(planner):
    one_of_each("A")
    for model in MODELS:
        name, pk = model._meta.model_name, model.objects.latest("pk").pk
        assert planner.get(url(name, "change", pk)).status_code == 200
        if issubclass(model, Record):
            versions = model.history.count()
            assert send(planner, url(name, "change", pk)).status_code == 302
            assert model.history.count() == versions
            assert "Added" in planner.get(url(name, "history", pk)).text
            assert planner.get(url(name, "delete", pk)).status_code == 200


def test_every_blank_form_names_what_is_missing(planner):
    for model in set(MODELS) - {LogBlock}:
        assert errors(send(planner, url(model._meta.model_name, "add")))


@pytest.mark.parametrize("query", ["equipment=abc", "equipment=" + "9" * 30, "q=%00", "p=99", "o=1", "voided=x"])
def test_an_odd_address_is_no_server_error(planner, query):
    one_of_each("A")
    assert planner.get(f"{url('reading', 'changelist')}?{query}", follow=True).status_code == 200


def test_a_list_is_narrowed_to_a_machine(planner):
    _, machine = one_of_each("Öl"), one_of_each("Fan")
    for query, tag in ((f"equipment={machine.pk}", "Fan"), ("q=öL", "Öl")):
        rows = planner.get(f"{url('reading', 'changelist')}?{query}").context["cl"].result_list
        assert [(each.equipment.tag, each.hours) for each in rows] == [(tag, 6)]


def test_a_long_list_says_that_it_is_cut(planner, monkeypatch):
    monkeypatch.setattr(CappedPaginator, "CAP", 2)
    machine = plant.machine()
    for day in (1, 2, 3):
        plant.read(machine, utc(f"03-0{day}"), day)
    assert "The first 2." in planner.get(url("reading", "changelist")).text


def test_a_site_s_zone_and_days_are_chosen(planner):
    send(planner, url("site", "add"), name="Mill", time_zone="Asia/Dubai", working_days=["sun", "mon"])
    assert Site.objects.values_list("time_zone", "working_days").get() == ("Asia/Dubai", "mon sun")


def test_the_first_page_has_the_product_s_models_only(signed_in):
    topics = signed_in("admin").get(reverse("admin:index")).context["app_list"]
    listed = [entry["model"] for topic in topics for entry in topic["models"]]
    assert listed[0].__name__ == "Equipment"
    assert set(MODELS) <= set(listed)
    assert {model._meta.app_label for model in listed} <= {"fleet", "scheduling", "auth"}
