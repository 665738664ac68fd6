"""Orders of events that a race seldom hits, each forced on PostgreSQL by stopping one writer at a locked table."""

from functools import partial

from tests.faults.plant import START


def together(plant, table, *writes):
    """Start each write once those before it are stuck, the first of them at that table. Then let all go."""
    plant.wait_for_figures()
    started = []
    with plant.holding(table):
        for write in writes:
            started.append(plant.threads.submit(write))
            plant.wait_until_blocked(len(started), *started)
    return [each.result() for each in started]


def add_machine(plant, tag, **fields):
    plant.must("POST", "equipment/", {"tag": tag, "site": "Works", "duty_cycle": "Steady", **fields})


def fitting(tag, installed="2020-01-01", **fields):
    return {"equipment": tag, "position": "Fan end", "bearing": "B", "installed": installed, **fields}


def oil(name):
    """Lubricants are imported after the catalogue, and before anything of a machine's."""
    return [{"name": name, "viscosity_40": 68}]


def test_a_reading_meets_an_import_that_has_changed_the_catalogue(plant):
    tables = {"bearings": [{"designation": "B", "C0_kN": 19}], "lubricants": oil("Thin")}
    importing = partial(plant.import_data, **tables, readings=[plant.reading("P-01")])
    _, response = together(plant, "fleet_lubricant", importing, partial(plant.read, "P-01"))
    assert (response.status, plant.deadlocks()) == (201, 0)
    plant.check_figures()


def test_a_reading_meets_a_replacement_on_a_machine_that_shares_its_meter(plant):
    for tag in ("Earlier meter", "Gearbox", "Later meter"):  # Machines are locked in this order.
        add_machine(plant, tag)
    plant.must("POST", "installations/", fitting("Gearbox"))
    for day, meter in [("2021-01-01", "Earlier meter"), ("2021-01-02", "Later meter")]:
        plant.must("PATCH", "equipment/Gearbox/", {"hours_from": meter})
        pk = plant.must("GET", "installations/?equipment=Gearbox&removed=false")["results"][0]["id"]
        replacing = partial(plant.call, "POST", f"installations/{pk}/replace/", {"replaced": day, "reason": "planned"})
        reading, replacement = together(plant, "fleet_reading", partial(plant.read, meter), replacing)
        assert (reading.status, replacement.status, plant.deadlocks()) == (201, 200, 0)
    plant.check_figures()


def test_two_imports_take_two_machines_in_opposite_order(plant):
    def rename_and_read(first, second):
        return partial(plant.import_data, equipment=[{"tag": first, "name": "Pump"}], readings=[plant.reading(second)])

    together(plant, "fleet_historicalequipment", rename_and_read("P-02", "P-03"), rename_and_read("P-03", "P-02"))
    assert (plant.count("fleet_equipment WHERE name = 'Pump'"), plant.deadlocks()) == (2, 1)
    plant.check_figures()


def test_two_people_fit_a_bearing_in_one_empty_position(plant):
    def fit(installed):
        return partial(plant.call, "POST", "installations/", fitting("P-04", installed, removed="2024-01-01"))

    first, second = together(plant, "fleet_installation", fit("2022-01-01"), fit("2023-01-01"))
    assert (first.status, second.status, second.json["errors"][0]["code"]) == (201, 400, "overlap")
    plant.check_figures()


def test_an_import_keeps_an_edit_that_was_made_after_it_read_the_row(plant):
    editing = partial(plant.must, "PATCH", "bearings/B/", {"C_kN": 31})
    importing = partial(plant.import_data, bearings=[{"designation": "B", "width_mm": 20}])
    together(plant, "fleet_historicalbearing", editing, importing)
    assert plant.sql("SELECT c_kn, width_mm FROM fleet_bearing WHERE designation = 'B'") == [(31, 20)]
    plant.check_figures()


def test_a_machine_is_deleted_while_a_worker_stores_its_figures(plant):
    add_machine(plant, "Mistake", hours_per_day=24)
    alerting = partial(plant.must, "POST", "installations/", fitting("Mistake"))
    _, response = together(plant, "scheduling_alert", alerting, partial(plant.call, "DELETE", "equipment/Mistake/"))
    assert (response.status, plant.deadlocks()) == (204, 0)
    plant.check_figures()


def test_a_bearing_is_fitted_while_an_import_changes_its_rating(plant):
    plant.must("POST", "bearings/", {"designation": "Spare", "kind": "ball", "C_kN": 30})
    with plant.holding("fleet_lubricant"):
        tables = {"bearings": [{"designation": "Spare", "C_kN": 60}], "lubricants": oil("Thick")}
        importing = plant.threads.submit(plant.import_data, **tables)
        plant.wait_until_blocked(1, importing)
        plant.must("POST", "installations/", fitting("P-05", START.isoformat(), bearing="Spare"))
        plant.wait_for_figures()
    importing.result()
    plant.check_figures()
    # Twice the rating gives a ball bearing 2³ times the 20,000 h.
    assert plant.sql("SELECT round(max(basic_life_hours)) FROM scheduling_assessment") == [(160_000,)]


def test_a_machine_is_told_to_follow_a_meter_that_is_being_read(plant):
    add_machine(plant, "Motor")
    plant.must("POST", "installations/", fitting("Motor", START.isoformat()))
    runtime = [{"equipment": "P-07", "date": "2019-06-01", "hours": 1}]  # Imported after the readings.
    importing = partial(plant.import_data, readings=[plant.reading("P-06")], runtime=runtime)
    following = partial(plant.must, "PATCH", "equipment/Motor/", {"hours_from": "P-06"})
    together(plant, "fleet_runtime", importing, following)
    plant.check_figures()
