"""Puts rows into a machine's blocks and takes them out, one block at a time. The caller locks the machine."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fleet.bulk import insert_rows
from fleet.logs.rows import Rows, from_ms, to_ms
from fleet.models import LogBlock

BLOCK_ROWS = 16_384

_FIELDS = ("equipment", "start", "end", "rows", "logged_hours", "running_hours", "data")


class _Place(NamedTuple):
    """A stored block (None in an empty log), and where the next one starts."""

    pk: int | None
    start_ms: int
    following_ms: int | None


def merge(machine_id: int, rows: Rows, *, dry_run: bool = False) -> Counter[str]:
    """Counts the rows as `new`, `changed` or `unchanged`. A row replaces one of the same time, unless it is blank."""
    places = _places(machine_id) or [_Place(None, 0, None)]
    cuts = [0, *np.searchsorted(rows.time_ms, [place.start_ms for place in places[1:]]).tolist(), len(rows)]
    counts: Counter[str] = Counter()
    for place, (first, last) in zip(places, pairwise(cuts), strict=True):
        if first < last:
            merged, new, changed = _merged(_load(place), rows[first:last])
            counts.update(new=new, changed=changed, unchanged=last - first - new - changed)
            if (new or changed) and not dry_run:
                _replace(machine_id, place, merged)
    return counts


def cut(machine_id: int, start_ms: int, end_ms: int) -> int:
    """Removes the rows from one time up to another, and counts them. The row before them stops at the first time."""
    removed = 0
    for place in _places(machine_id):
        # A block that ends where the period starts is rewritten too: its last row must not spread into the gap.
        if place.start_ms < end_ms and (place.following_ms is None or place.following_ms >= start_ms):
            stored = _load(place)
            kept = stored[(stored.time_ms < start_ms) | (stored.time_ms >= end_ms)]
            before = kept.time_ms < start_ms
            kept.hold_ms[before] = np.minimum(kept.hold_ms, start_ms - kept.time_ms)[before]
            removed += len(stored) - len(kept)
            _replace(machine_id, place, kept)
    return removed


def last_hold_ms(machine_id: int) -> int | None:
    """The interval of the newest rows in a machine's log."""
    data = LogBlock.objects.filter(equipment_id=machine_id).order_by("-start").values_list("data", flat=True).first()
    return int(Rows.unpack(data).hold_ms[-3:].max()) if data else None


def _places(machine_id: int) -> list[_Place]:
    blocks = LogBlock.objects.filter(equipment_id=machine_id).order_by("start").values_list("pk", "start")
    found = [(pk, to_ms(start)) for pk, start in blocks]
    following = [*(start for _, start in found[1:]), None]
    return [_Place(pk, start, after) for (pk, start), after in zip(found, following, strict=False)]


def _load(place: _Place) -> Rows:
    # A dry run holds no lock, so the block may have gone.
    data = LogBlock.objects.filter(pk=place.pk).values_list("data", flat=True).first() if place.pk else None
    return Rows.unpack(data) if data else Rows.none()


def _merged(stored: Rows, rows: Rows) -> tuple[Rows, int, int]:
    if not len(stored) or stored.time_ms[-1] < rows.time_ms[0]:
        return Rows.joined(stored, rows), len(rows), 0
    nearest = np.minimum(np.searchsorted(stored.time_ms, rows.time_ms), len(stored) - 1)
    twins = stored[nearest]
    new = twins.time_ms != rows.time_ms
    same = (twins.hold_ms == rows.hold_ms) & (twins.rpm == rows.rpm)
    same &= (twins.signal == rows.signal) | (np.isnan(twins.signal) & np.isnan(rows.signal))
    changed = ~new & ~same & ~np.isnan(rows.rpm)
    kept = np.ones(len(stored), bool)
    kept[nearest[changed]] = False
    merged = Rows.joined(stored[kept], rows[new | changed])
    return merged[np.argsort(merged.time_ms, kind="stable")], int(new.sum()), int(changed.sum())


def _replace(machine_id: int, place: _Place, rows: Rows) -> None:
    if place.pk:
        LogBlock.objects.filter(pk=place.pk).only("pk").delete()
    if len(rows):
        insert_rows(LogBlock, _FIELDS, _packed(machine_id, rows, place.following_ms), binary=True)


def _packed(machine_id: int, rows: Rows, following_ms: int | None) -> Iterator[tuple[Any, ...]]:
    # Equal parts, so that rows put one by one into a full block do not each split off a block of their own.
    parts = -(-len(rows) // BLOCK_ROWS)
    for first, last in pairwise(len(rows) * part // parts for part in range(parts + 1)):
        block = rows[first:last]
        after = int(rows.time_ms[last]) if last < len(rows) else following_ms
        start, end = from_ms(block.time_ms[0]), from_ms(block[-1:].ends_ms(after)[0])
        yield machine_id, start, end, len(block), *block.hours(after), block.pack()
