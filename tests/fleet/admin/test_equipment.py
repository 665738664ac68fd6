import pytest

from fleet import services
from fleet.models import DutyChange, Equipment, Installation, Reading, Site
from tests import plant
from tests.fleet.admin.typing_in import count, errors, row, send, shown, url
from tests.plant import utc

ADD = url("equipment", "add")
NEW_ROW = {"prior_percent": 0, "clearance": "normal", "arrangement": "single", "load_factor": 1}


def pump():
    bearing = plant.bearing_b().pk
    return (
        {"tag": "P-7", "duty_cycle": plant.duty().pk}
        | row("installations", 0, bearing=bearing, installed_date="2026-03-01")
        | row("installations", 1, bearing=bearing, installed_date="2026-03-01")
        | row("readings", 0, hours="100", time_date="2026-03-01")
    )


def test_a_pump_needs_no_site_and_keeps_its_author(planner):
    response = send(planner, ADD, pump())
    machine = Equipment.objects.get()
    assert response.url == machine.get_absolute_url()
    assert machine.site.name == "Default site"
    assert [each.position for each in machine.installations.all()] == ["Drive end", "Non-drive end"]
    assert (machine.readings.get().author, machine.readings.get().date_only) == (planner.user, True)
    assert {each.history_user for each in Installation.history.all()} == {planner.user}


def test_rows_that_are_left_alone_are_skipped(planner):
    assert send(planner, ADD, tag="LINE-1").status_code == 302
    assert (Equipment.objects.count(), Installation.objects.count(), Reading.objects.count()) == (1, 0, 0)


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [
        ({"hours_per_day": "nan"}, "hours_per_day", "Enter a number"),
        ({"hours_per_day": "25"}, "hours_per_day", "24"),
        ({"name": "a\x00b"}, "name", "Null"),
        ({"warn_percent": "90", "replace_percent": "85"}, "warn_percent", "must not come after"),
        ({"installations-1-position": " drive  END"}, "installations-1-installed", "has the same"),
        (
            row("installations", 1, position="drive end", installed_date="2026-04-01"),
            "installations-1-installed",
            "one at a time",
        ),
        ({"installations-1-ec": "inf"}, "installations-1-ec", "Enter a number"),
        ({"installations-1-installed_date": "0001-01-01"}, "installations-1-installed", "Check the year"),
        ({"installations-0-installed_date": "2126-01-01"}, "installations-0-installed", "future"),
        ({"installations-0-removed_date": "2026-02-01"}, "installations-0-removed", "after it was fitted"),
        ({"installations-0-reason": "failed"}, "installations-0-removed", "needs the date"),
        ({"readings-0-time_date": "9999-12-31"}, "readings-0-time", "Check the year"),
        (row("readings", 0, time_date="", time_time="10:00"), "readings-0-time", "date too"),
        ({"readings-0-event": "rollover"}, "readings-0-event", "rolls over"),
        ({"readings-0-hours": ""}, "readings-0-hours", "required"),
    ],
)
def test_a_refusal_shows_at_its_field_with_the_typing_kept_and_nothing_saved(planner, typed, field, words):
    refused = send(planner, ADD, pump(), typed)
    assert list(errors(refused)) == [field]
    assert words in errors(refused)[field]
    assert shown(refused).items() >= {name: str(value) for name, value in (pump() | typed).items()}.items()
    assert not any(rows.exists() for rows in (Site.objects, Equipment.objects, Equipment.history, Reading.objects))


def test_the_faults_of_several_inlines_show_at_once_and_the_mended_page_saves(planner):
    wrong = {"installations-1-installed_date": "2126-01-01", "readings-0-time_date": "2126-01-01"}
    refused = send(planner, ADD, pump(), wrong)
    assert errors(refused).keys() == {"installations-1-installed", "readings-0-time"}
    assert planner.post(ADD, shown(refused) | dict.fromkeys(wrong, "2026-03-01")).status_code == 302
    assert (Installation.objects.count(), Reading.objects.count()) == (2, 1)


def test_a_tag_in_another_case_is_a_duplicate(planner):
    plant.machine("Ölpumpe 1")
    assert errors(send(planner, ADD, tag=" öLPUMPE  1")) == {"tag": "Another equipment has the same tag."}


@pytest.mark.parametrize("link", ["parent", "hours_from"])
def test_a_machine_cannot_point_to_itself(planner, link):
    machine = plant.machine()
    assert "itself" in errors(send(planner, url("equipment", "change", machine.pk), {link: machine.pk}))[link]


def test_a_machine_that_takes_its_hours_from_another_gets_no_reading(planner):
    refused = send(planner, ADD, pump(), hours_from=plant.machine("M-1").pk)
    assert "takes its hours from M-1" in errors(refused)["readings-0-__all__"]


def test_a_bearing_makes_way_for_the_next_in_one_save(planner):
    old = plant.fit(plant.machine(), utc("01-01"))
    response = send(
        planner,
        url("equipment", "change", old.equipment_id),
        count("installations", 2),
        row("installations", 0, removed_date="2026-03-01", reason="failed"),
        row("installations", 1, position="Drive end", bearing=old.bearing_id, installed_date="2026-03-01", **NEW_ROW),
    )
    assert response.status_code == 302
    assert [each.removed for each in Installation.objects.all()] == [utc("03-01"), None]


def test_a_page_opened_before_a_replacement_does_not_undo_it(planner):
    old = plant.fit(plant.machine(), utc("01-01"))
    address = url("equipment", "change", old.equipment_id)
    opened = shown(planner.get(address))
    services.replace_bearing(old, at=utc("03-01"), reason="failed", author=None)
    assert "Open it again" in errors(planner.post(address, opened | {"name": "Pump"}))["installations"]
    assert [each.removed for each in Installation.objects.all()] == [utc("03-01"), None]


def test_inline_times_are_on_the_clock_of_the_site_chosen_on_the_same_page(planner):
    plant.site()
    chicago = plant.site("Chicago", time_zone="America/Chicago")
    change = count("duty_changes", 1) | row("duty_changes", 0, duty_cycle=plant.duty().pk, start_date="2026-05-01")
    send(planner, ADD, pump(), change, {"installations-0-installed_time": "21:30"}, site=chicago.pk)
    # Chicago is 6 h behind UTC on 1 March, and 5 h in May.
    assert [each.installed for each in Installation.objects.all()] == [utc("03-02 03:30"), utc("03-01 06:00")]
    assert DutyChange.objects.get().start == utc("05-01 05:00")


def test_saving_moves_no_time_that_was_left_alone(planner):
    # 07:30 UTC is the second 01:30 of that night in Chicago.
    repeated = utc("2025-11-02 07:30:15")
    fitted = plant.fit(plant.machine(site=plant.site("Chicago", time_zone="America/Chicago")), repeated)
    address = url("equipment", "change", fitted.equipment_id)
    assert shown(planner.get(address))["installations-0-installed_time"] == "01:30:15"
    send(planner, address, {"installations-0-load_factor": 1.2}, site=plant.site("Lyon", time_zone="Europe/Paris").pk)
    fitted.refresh_from_db()
    assert (fitted.installed, fitted.load_factor, fitted.equipment.site.name) == (repeated, 1.2, "Lyon")


def test_the_form_holds_no_stored_reading(planner):
    fitted = plant.worn(1000, utc("03-01"))
    page = shown(planner.get(url("equipment", "change", fitted.equipment_id)))
    assert (page["readings-INITIAL_FORMS"], page["readings-0-hours"]) == ("0", "")


def test_history_has_the_author_and_old_values_of_the_machine_and_its_bearings(planner):
    fitted = plant.fit(plant.machine(hours_per_day=8), utc("01-01"))
    changes = {"hours_per_day": 16, "installations-0-installed_date": "2026-01-05", "duty_cycle": plant.duty("Hard").pk}
    send(planner, url("equipment", "change", fitted.equipment_id), changes)
    page = planner.get(url("equipment", "history", fitted.equipment_id))
    assert all(words in page.text for words in ("8 → 16", "1 Jan 2026 → 5 Jan 2026", "Steady → Hard"))
    assert [each.author for each in page.context["versions"]] == ["planner", "planner", "A command", "A command"]


def test_the_starter_catalogue_is_offered_while_there_is_none(planner):
    assert "Load the starter catalogue" in planner.get(ADD).text
    assert "Load the starter catalogue" not in planner.post(url("bearing", "starter"), follow=True).text
