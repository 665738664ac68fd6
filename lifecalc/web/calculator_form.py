"""The calculator page's inputs. They live in the address, so a link restores them."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from rest_framework.serializers import ValidationError

from lifecalc.calculation import Answer
from lifecalc.inputs import Bearing
from lifecalc.units import from_kn
from lifecalc.web.asking import BEARING_FIGURES, SWING, answer_request
from lifecalc.web.mirror import MirrorForm, unit_of
from lifecalc.web.request import STEP_FIELDS, CalculationSerializer

MAX_PAGE_STEPS = 20
EXAMPLE = "kind=ball&C=45&equivalent=7.5&rpm=1500"
MODES = [("life", "Life, from C"), ("rating", "Required C, from a life")]
FOLDS = {
    "Bearing details": (
        "designation", "C0", "Cu", "bore_mm", "outer_mm", "arrangement", "clearance",
        "f0", "contact_angle_deg", "e", "Y", "Y0", "Y1", "Y2", "C90", "unchecked",
    ),
    "Lubrication and temperature": (
        "viscosity_40", "viscosity_100", "temperature_C", "viscosity", "cleanliness", "eC", "ep", "never_derate",
    ),
    "Reliability, shocks and class": ("reliability_percent", "load_factor", "life_factor", "machine_class"),
    "Several bearings together": ("other_lives_hours", "weibull_slope"),
}  # fmt: skip
PAGE_ONLY = ("mode", "parts", "swings", "never_derate", "unchecked")


def step_prefix(number: int) -> str:
    return "" if number == 1 else f"s{number}-"


def step_count(query: QueryDict) -> int:
    text = query.get("steps", "")
    return min(max(int(text), 1), MAX_PAGE_STEPS) if text.isdecimal() and len(text) < 4 else 1


class CalculatorForm:
    def __init__(self, query: QueryDict) -> None:
        self.query = query = _with_switches(query if query else QueryDict(EXAMPLE))
        fields = CalculationSerializer().fields
        step_fields = {name: fields[name] for name in STEP_FIELDS}
        main_fields = {name: field for name, field in fields.items() if name not in (*STEP_FIELDS, "steps")}
        self.main = MirrorForm(main_fields, query)
        self.main.fields.update(
            mode=forms.CharField(label="Find", widget=forms.RadioSelect(choices=MODES)),
            parts=forms.BooleanField(label="Radial and axial loads", required=False),
            swings=forms.BooleanField(label="It swings to and fro", required=False),
            unchecked=forms.BooleanField(label="Ratings not yet checked against the maker's data", required=False),
            never_derate=forms.BooleanField(label="Keep the full C above 150 °C", required=False),
        )
        self.main.fields["other_lives_hours"].help_text += " Put ; between them."
        prefixes = (step_prefix(number).rstrip("-") or None for number in range(1, step_count(query) + 1))
        self.steps = [MirrorForm(step_fields, query, prefix) for prefix in prefixes]

    def answer(self) -> Answer | None:
        """None if an input is wrong; the message is then at its field."""
        try:
            return answer_request(self._request())
        except ValidationError as error:
            assert isinstance(error.detail, dict)
            self._show(error.detail)
            return None

    @property
    def folds(self) -> list[dict[str, Any]]:
        """A fold starts open if it holds an entry."""
        places = [self.main, *self.steps] if len(self.steps) == 1 else [self.main]
        folds = []
        for title, names in FOLDS.items():
            fields = [form[name] for name in names for form in places if name in form.fields]
            filled = any(field.errors or (field.data and not _is_default(field)) for field in fields)
            folds.append({"title": title, "fields": fields, "open": filled})
        return folds

    @property
    def faults(self) -> list[tuple[str, Any, str]]:
        return [fault for form in (self.main, *self.steps) for fault in form.faults]

    def _request(self) -> dict[str, Any]:
        finds_rating = self.query["mode"] == "rating"
        request = self.main.typed(leaving_out=(*PAGE_ONLY, *(("C", "C90") if finds_rating else ())))
        if finds_rating and "target_hours" not in request:
            raise ValidationError({"target_hours": ["Enter the life that the bearing should reach."]})
        if not finds_rating and not request.keys() & {"C", "C90"}:
            raise ValidationError({"C": ["Enter the load rating from the bearing's catalogue."]})
        if "other_lives_hours" in request:
            request["other_lives_hours"] = request["other_lives_hours"].strip("; ").split(";")
        hidden = [
            *(("equivalent",) if self.main["parts"].data else ("radial", "axial")),
            *(("rpm",) if self.main["swings"].data else SWING),
            *(("share_percent", "step") if len(self.steps) == 1 else ()),
        ]
        steps = [step.typed(leaving_out=hidden) for step in self.steps]
        switches = {"derate_when_hot": not self.main["never_derate"].data, "checked": not self.main["unchecked"].data}
        return request | switches | {"steps": steps}

    def _show(self, errors: Mapping[Any, Any]) -> None:
        shown_as = {"equivalent": "radial"} if self.main["parts"].data else {}
        shown_as |= {"rpm": "cycles_per_minute"} if self.main["swings"].data else {}
        by_step = errors.get("steps", [])
        for index, step_errors in by_step.items() if isinstance(by_step, Mapping) else enumerate(by_step):
            self.steps[int(index)].show({shown_as.get(name, name): found for name, found in step_errors.items()})
        self.main.show({name: found for name, found in errors.items() if name != "steps"})


def _is_default(field: forms.BoundField) -> bool:
    return (field.name, field.data) in (("arrangement", "single"), ("clearance", "normal"))


def _with_switches(query: QueryDict) -> QueryDict:
    """Sets the switches that a link implies, so that a link need hold only the API's own names."""
    query = query.copy()
    if query.get("mode") not in dict(MODES):
        query["mode"] = "rating" if query.get("target_hours") and not (query.get("C") or query.get("C90")) else "life"
    if "equivalent" not in query and (query.get("radial") or query.get("axial")):
        query["parts"] = "on"
    if "rpm" not in query and query.get("cycles_per_minute"):
        query["swings"] = "on"
    return query


def with_step_added(query: QueryDict) -> QueryDict:
    """The new step starts as a copy of the last, and takes half of its share."""
    query, count = query.copy(), step_count(query)
    if count < MAX_PAGE_STEPS:
        last, new = step_prefix(count), step_prefix(count + 1)
        try:
            half = (100 if count == 1 else float(query.get(f"{last}share_percent", ""))) / 2
            query[f"{last}share_percent"] = f"{half:g}"
        except ValueError:
            pass
        for name in set(STEP_FIELDS) - {"step"}:
            query[new + name] = query.get(last + name, "")
        query["steps"] = str(count + 1)
    return query


def with_step_removed(query: QueryDict, number: int) -> QueryDict:
    query, count = query.copy(), step_count(query)
    if count > 1 and 1 <= number <= count:
        for later in range(number, count + 1):
            for name in STEP_FIELDS:
                query[step_prefix(later) + name] = query.get(step_prefix(later + 1) + name, "")
        query["steps"] = str(count - 1)
    return query


def with_bearing(query: QueryDict, bearing: Bearing, designation: str, checked: bool) -> QueryDict:
    """The same question, asked of this bearing. Nothing of the last bearing stays behind."""
    query = query.copy()
    unit = unit_of(query)
    forces = {"C": bearing.c_kn, "C0": bearing.c0_kn, "Cu": bearing.cu_kn, "C90": None}
    figures = {name: kn and from_kn(kn, unit) for name, kn in forces.items()}
    figures |= {name: getattr(bearing, name.lower()) for name in BEARING_FIGURES}
    texts = {
        "mode": "life",
        "kind": bearing.kind.value,
        "designation": designation,
        "unchecked": "" if checked else "on",
    }
    for name, text in (texts | {name: f"{value:.10g}" if value else "" for name, value in figures.items()}).items():
        query[name] = text
    return query


def tidied(query: QueryDict) -> str:
    """The query string without its blanks and button presses."""
    kept = QueryDict(mutable=True)
    kept.update({name: str(query[name]) for name in query if query[name] and name not in ("add", "remove")})
    return kept.urlencode()
