"""Bearings with the dates that a test asks for. They run 10 h a day, so B lasts 2,000 days."""

import csv
from datetime import timedelta

from django.db.models import F

from fleet.models import Equipment, Shutdown
from scheduling.models import Assessment
from scheduling.refresh import refresh_all
from tests.plant import fit, machine, saved, site, utc
from tests.scheduling.work.jobs import NOW


def day(text):
    return utc(text).date()


def due(text, tag="P-101", position="Drive end", service_days=2000, at=None, **fields):
    """A bearing whose life runs out at noon (UTC) on that day, with no band."""
    equipment = Equipment.objects.filter(tag=tag).first() or machine(tag, hours_per_day=10, site=at or site())
    fitted = utc(text) + timedelta(days=0.5 - service_days)
    installation = fit(equipment, fitted, position, life_factor=service_days / 2000, **fields)
    refresh_all(NOW)
    Assessment.objects.update(replace_earliest=F("replace_by"), replace_latest=F("replace_by"))
    return installation


def shutdown(start, end, **fields):
    return saved(Shutdown(**{"site": site(), "start": day(start), "end": day(end), **fields}))


def downloaded(client, address, **query):
    text = client.get(address, {"export": "csv", **query}).getvalue().decode("utf-8-sig")
    return list(csv.DictReader(text.splitlines()))


def words(response):
    return " ".join(response.text.replace("&nbsp;", " ").split())
