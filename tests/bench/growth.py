"""Reassessing ten times the fleet, against the fleet."""

from fleet.models import DutyChange, Equipment, Installation, Reading
from scheduling.models import Alert, Assessment, MachineState
from tests.bench.harness import against, bare_connection
from tests.bench.reassess import reassessed

TIMES = 10
COPIED = (Equipment, Installation, DutyChange, Reading, Assessment, MachineState, Alert)


def measure(bench):
    url = bench.fleet()
    large = bench.copy(url)
    bench.run(multiply, large)
    # The fleet is timed before and after, as a machine's speed drifts over the minutes between.
    before, ours, after = bench.best(*(lambda each=each: reassessed(bench, each) for each in (url, large, url)))
    bench.drop(large)
    assert ours.value == TIMES * bench.machines
    work = f"Reassess ten times the fleet ({ours.value:,} machines)"
    line = against(work, ours.seconds, "The fleet", (before.seconds + after.seconds) / 2, 11)
    return [line._replace(measured=f"{line.measured}, {ours.peak_mb:.0f} MB")]


def multiply():
    """Add nine twins of each machine, with all its rows. In SQL, this takes a fraction of the time of seeding them."""
    with bare_connection() as database:
        database.execute("SET session_replication_role = replica")  # The twins' links need no checking.
        highest = {model: model.objects.order_by("pk").last() for model in COPIED}
        steps = {model: row.pk if row else 0 for model, row in highest.items()}
        for model in COPIED:
            table, fields = model._meta.db_table, model._meta.concrete_fields
            columns = ", ".join(f'"{field.column}"' for field in fields)
            values = ", ".join(_twin(field, steps) for field in fields)
            for twin in range(1, TIMES):
                originals = f"SELECT {values} FROM {table} WHERE {model._meta.pk.column} <= {steps[model]}"
                database.execute(f"INSERT INTO {table} ({columns}) {originals.format(twin=twin)}")
        database.execute("SELECT setval('scheduling_alert_id_seq', max(id)) FROM scheduling_alert")


def _twin(field, steps):
    column = f'"{field.column}"'
    if (model := field.related_model or (field.model if field.primary_key else None)) in steps:
        return f"{column} + {{twin}} * {steps[model]}"
    return f"{column} || '-{{twin}}'" if field.model is Equipment and field.name in ("tag", "key") else column
