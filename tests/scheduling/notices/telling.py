"""Steps that the tests of notices share."""

import time_machine

from scheduling.models import Channel, Delivery, Subscription
from scheduling.notices.outbox import send_waiting
from scheduling.notices.queueing import queue_due
from scheduling.refresh import refresh_all
from tests import plant
from tests.plant import utc

NOW = utc("03-02 10:00")
ANN = "ann@plant.example"


def subscribe(address=ANN, at=NOW, **fields):
    with time_machine.travel(at, tick=False):
        return plant.saved(Subscription(address=address, **fields))


def channel(url, name="Chat", **fields):
    with time_machine.travel(NOW, tick=False):
        return Channel.objects.create(name=name, url=url, **fields)


def notify(now=NOW):
    queue_due(now)
    return send_waiting(lambda: now, at_once=True)


def run(now=NOW):
    """`assess`, then `notify`."""
    refresh_all(now)
    return notify(now)


def tick(now):
    """What the worker does every few seconds."""
    return send_waiting(lambda: now)


def outcomes():
    return list(Delivery.objects.order_by("pk").values_list("outcome", flat=True))


def write_plant(folder, machines, hours, since="2020-01-01", read="2025-12-01"):
    """Files for `import_data`: each machine has bearing B, whose 20,000 h of life the meter's `hours` count against."""
    tags = [f"P-{number:04}" for number in range(machines)]
    tables = {
        "bearings": ["designation,kind,C_kN", "B,ball,30"],
        "duty_cycles": ["duty_cycle,step,share_percent,rpm,radial_kN", "Steady,Running,100,1440,2.5"],
        "equipment": ["tag,duty_cycle", *(f"{tag},Steady" for tag in tags)],
        "installations": ["equipment,position,bearing,installed", *(f"{tag},Drive end,B,{since}" for tag in tags)],
        "readings": ["equipment,time,hours", *(f"{tag},{since},0\n{tag},{read},{hours}" for tag in tags)],
        "subscriptions": ["address,level", f"{ANN},", "bob@plant.example,overdue"],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    return folder
