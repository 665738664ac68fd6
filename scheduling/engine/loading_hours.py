"""Reads a batch of machines' meter readings and runtime rows into arrays."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from itertools import pairwise
from typing import Any

import numpy as np
from django.db.models import FloatField, Func
from django.db.models.functions import Length

from fleet.bulk import Among, read_numbers
from fleet.meter import Entry, hours_between, most_hours
from fleet.models import Equipment, LogBlock, Reading, Runtime
from fleet.rules import meters as rules
from lifecalc.inputs import Caution
from scheduling.engine.facts import HOUR, NO_METER, Hours, Meter, Periods


class Seconds(Func):
    """A time as POSIX seconds, which saves making a datetime of each row. Facts are dated in whole seconds."""

    template = "date_part('epoch', %(expressions)s)"
    output_field = FloatField()

    def get_db_converters(self, connection: Any) -> list[Any]:
        return []  # It is a float already, and one converter makes Django copy every row.

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        return self.as_sql(compiler, connection, template="CAST(strftime('%%%%s', %(expressions)s) AS REAL)", **extra)


def load_hours(machine_ids: Collection[int], at: datetime, until: datetime) -> dict[int, Hours]:
    links = _links(machine_ids)
    sources = {pk: _source(pk, links) for pk in machine_ids}
    ids = {source for source, _ in sources.values()}
    meters, runtime = _meters(ids, until), _runtime(ids, at, until)
    blocks = LogBlock.objects.filter(Among("equipment_id", ids), start__lt=until)
    logged = set(blocks.values_list("equipment_id", flat=True).distinct())
    known = until.timestamp()
    return {
        pk: Hours(
            source, links[source][0], plan, meters.get(source, NO_METER), runtime.get(source), source in logged, known
        )
        for pk, (source, plan) in sources.items()
    }


Links = dict[int, tuple[str, int | None, float | None]]


def _links(machine_ids: Collection[int]) -> Links:
    links: Links = {}
    wanted = set(machine_ids)
    while wanted:
        rows = (
            Equipment.objects.filter(Among("pk", wanted))
            .order_by()
            .values_list("id", "tag", "hours_from_id", "hours_per_day")
        )
        found = {pk: (tag, source, planned) for pk, tag, source, planned in rows}
        links |= found
        wanted = {source for _, source, _ in found.values() if source and source not in links}
    return links


def _source(pk: int, links: Links) -> tuple[int, float | None]:
    """The machine at the end of the `hours_from` chain, and the planned rate that stands nearest to it."""
    planned = None
    for _ in links:
        _, source, own = links[pk]
        planned = planned if own is None else own
        if source is None:
            return pk, planned
        pk = source
    raise ValueError("Machines take their hours from each other in a loop.")


def _meters(machine_ids: Collection[int], until: datetime) -> dict[int, Meter]:
    readings = Reading.objects.valid().filter(Among("equipment_id", machine_ids), time__lte=until)
    columns = read_numbers(readings, "equipment_id", Seconds("time"), "hours", Length("event"))
    machine, times, dials, events = columns.take(np.lexsort((columns[1], columns[0])), axis=1)
    if not len(machine):
        return {}
    same = machine[1:] == machine[:-1]
    bounds = [0, *(np.flatnonzero(~same) + 1).tolist(), len(machine)]
    meters = {int(machine[first]): Meter(times[first:last], dials[first:last]) for first, last in pairwise(bounds)}

    # Nearly every meter just counts up, and its dial is its total. The others are followed reading by reading.
    run = np.diff(dials)
    plain = (events[1:] == 0) & (run >= 0) & (run <= most_hours(np.diff(times) / HOUR, date_only=True))
    if others := {int(pk) for pk in machine[1:][same & ~plain]}:
        entries, facts = rules.load_entries(others), rules.load_meters(others)
        meters |= {pk: _followed([each for each in entries[pk] if each.time <= until], facts[pk]) for pk in others}
    return meters


def _followed(entries: list[Entry], meter: rules.Meter) -> Meter:
    if clash := next(rules.clashes(entries, meter), None):
        return NO_METER._replace(problem=Caution("bad_readings", clash[3]))
    run = np.array([hours_between(earlier, later, meter.modulus) for earlier, later in pairwise(entries)], dtype=float)
    lost = np.isnan(run)
    times = np.array([entry.time.timestamp() for entry in entries])
    return Meter(times, np.concatenate(([0.0], np.cumsum(np.where(lost, 0, run)))), lost if lost.any() else None)


def _runtime(machine_ids: Collection[int], at: datetime, until: datetime) -> dict[int, Periods]:
    rows = Runtime.objects.filter(Among("equipment_id", machine_ids), start__lt=at).order_by("start")
    if until == at:
        rows = rows.filter(end__lte=at)  # In hindsight, a period that had not ended was not known yet.
    found = defaultdict(list)
    now = at.timestamp()
    for pk, start, end, hours in rows.values_list("equipment_id", Seconds("start"), Seconds("end"), "hours"):
        found[pk].append((start, min(end, now), hours))
    return {pk: Periods(*np.array(periods).T) for pk, periods in found.items()}
