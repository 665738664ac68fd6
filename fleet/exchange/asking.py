"""What a machine list leaves unsaid, and its sender must settle: the site's time zone, and the bearings' ratings."""

from collections.abc import Mapping
from copy import copy

from fleet import services
from fleet.exchange.designations import Sizes
from fleet.exchange.report import Outcome, Problem, Question
from fleet.exchange.run import Run
from fleet.exchange.sheet import Sheet
from fleet.exchange.starter import missing_bearings
from fleet.models import Bearing, Equipment, Record, Site
from fleet.models.fields import key_of, tidy
from fleet.models.sites import zone_names
from lifecalc.figures import exact

LEAVE_OUT = "-"
# A form takes 1,000 fields at most. Further questions come with the next check.
MOST_QUESTIONS = 100


def settle_sites(sheet: Sheet, run: Run) -> None:
    """Give each new machine a site, and make the sites that are not known yet."""
    names = sheet.values.setdefault("site", [None] * len(sheet.numbers))
    zones = {zone: zone for zone in sorted(zone_names()) if "/" in zone or zone == "UTC"}
    options = {name: f"zone:{key_of(name)}" for name in names if name}
    tags = enumerate(sheet.values["tag"])
    if homeless := [place for place, tag in tags if tag and not names[place] and not run.links.get(Equipment, tag)]:
        known = list(run.links.rows(Site).values())
        only = known[0].name if len(known) == 1 else ""
        name = _answer(sheet, run, "site", "Name of the site where these machines stand", {}, only)
        for place in homeless:
            names[place] = name
        if name:
            options.setdefault(name, "zone")
        elif not known:
            _answer(sheet, run, "zone", "Time zone of the site", zones)
    sites = {}
    for name, option in options.items():
        if not run.links.get(Site, name) and (zone := _answer(sheet, run, option, f"Time zone of {name}", zones)):
            sites[key_of(name)] = Site(name=name, time_zone=zone)
    _add("sites", {f"{site.name}, {site.time_zone}": site for site in sites.values()}, sheet, run)


def settle_bearings(designations: list[str], sheet: Sheet, run: Run) -> None:
    """Each that the catalogue lacks is offered the figures of its size, under its own name and marked unchecked."""
    unknown = {key_of(name): name for name in designations if not run.links.knows(Bearing, name)}
    sizes = Sizes([*run.links.rows(Bearing).values(), *missing_bearings()] if unknown else [])
    entries = {}
    for key, name in unknown.items():
        like = {bearing.designation: bearing for bearing in sizes.like(name)}
        choices = {
            each: f"{bearing.manufacturer} {each}, C = {exact(bearing.c_kn)} kN" for each, bearing in like.items()
        }
        choices[LEAVE_OUT] = "Leave it out for now" if like else "No match: leave it out for now"
        suggested = str(sizes.nearest(name) or "") if like else LEAVE_OUT
        if model := like.get(_answer(sheet, run, f"bearing:{key}", f"Ratings for {name}", choices, suggested)):
            entries[f"{name}, with the ratings of {model.manufacturer} {model}"] = _entry(name, model)
    _add("bearings", entries, sheet, run)


def _entry(designation: str, model: Bearing) -> Bearing:
    entry = copy(model)
    entry.pk, entry.designation, entry.manufacturer, entry.checked = None, designation, "", False
    entry.source = tidy(f"Taken from {model.manufacturer} {model}. {model.source}")[:200]
    return entry


def _answer(sheet: Sheet, run: Run, option: str, label: str, choices: dict[str, str], suggested: str = "") -> str:
    """The sender's answer. If there is none yet, the question goes into the report."""
    answer = sheet.answers.get(option, "")
    if answer and (answer in choices or not choices):
        return answer
    if len(run.report.questions) < MOST_QUESTIONS:
        run.report.questions.append(Question(Problem(sheet.label, None, "", label), option, choices, suggested))
    return ""


def _add(table: str, rows: Mapping[str, Record], sheet: Sheet, run: Run) -> None:
    if not rows:
        return
    records = list(rows.values())
    try:
        services.save_all(records, author=run.author, now=run.now)
    except services.Rejected as rejection:
        for fault in rejection.faults:
            run.report.fault(sheet.label, f"{records[fault.index]}: {fault.message}")
        run.links.unreadable(type(records[0]))
    else:
        run.links.forget(type(records[0]))
        run.report.outcomes.append(Outcome(table, created=len(rows), additions=list(rows)))
