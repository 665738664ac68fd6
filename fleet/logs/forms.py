"""The forms that upload a log, match its columns, and take a period out again."""

from dataclasses import fields
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from fleet.exchange.forms import ENCODINGS, FORMATS, MOST_UPLOAD_MB
from fleet.forms import SiteTimeField, show_refusal
from fleet.logs.mapping import Mapping, Series
from fleet.models import ImportJob, LogMapping
from fleet.services import Rejected
from lifecalc.tables import SUFFIXES

SPARE_SERIES = 3
_SERIES_FIELDS = [field.name for field in fields(Series)]
_COLUMNS = ("time", "time_of_day", "equipment_column", "name_column", "value_column")


class UploadForm(forms.Form):
    file = forms.FileField(
        widget=forms.FileInput({"accept": ",".join(SUFFIXES)}),
        help_text=f"CSV, TSV or XLSX, up to {MOST_UPLOAD_MB} MB: times, a speed and, if logged, power or torque.",
    )
    mapping = forms.ModelChoiceField(
        LogMapping.objects.all(), required=False, label="Saved mapping", empty_label="None: match the columns next"
    )

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if (file.size or 0) > MOST_UPLOAD_MB * 1e6:
            raise forms.ValidationError(f"An upload holds {MOST_UPLOAD_MB} MB at most. Split it, or use import_log.")
        return file


def _choice(label: str, help_text: str = "", choices: dict[str, str] | None = None) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, help_text=help_text, required=False, choices=[*(choices or {}).items()])


def _number(label: str, help_text: str = "") -> forms.FloatField:
    return forms.FloatField(label=label, help_text=help_text, required=False)


def _text(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=100)


class MappingForm(forms.Form):
    """Its fields are named as Mapping's, and each series' as `speed_0`, `signal_0` and so on."""

    turn = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=10**9)
    time = _choice("Time")
    equipment_column = _choice("Column of tags", "If each row says which machine it is of.")
    interval = _text("Interval", "The longest that a row holds, such as 10min. Blank: the rows' usual spacing.")
    time_of_day = _choice("Time of day", "If the time column holds only the date.")
    time_zone = _text("Time zone", "For times with no offset, if not the site's: UTC, UTC+01:00, Europe/Paris.")
    name_column = _choice("Column of names", "If each row holds one variable's value, as from WinCC.")
    value_column = _choice("Column of values", "Goes with the column of names.")
    fixed_speed = _number("Fixed speed (r/min)", "If no speed is logged: the speed while the signal is above 0.")
    running_above = _number("Running above", "A speed up to this is a stop. With a fixed speed, the signal is meant.")
    blank = _number("Missing value", "A number that stands for a blank, such as -9999.")
    decimal = _choice(FORMATS["decimal"][0], choices={"": "As found", **FORMATS["decimal"][1]})
    date_order = _choice(FORMATS["date_order"][0], choices={"": "As found", **FORMATS["date_order"][1]})
    encoding = _choice("Encoding", choices=ENCODINGS)
    sheet = _choice("Sheet")
    skip_unknown = forms.BooleanField(label="Leave out machines that are not in the register", required=False)
    save_as = _text("Save this mapping as", "Optional: a name, to read the next such file the same way.")

    def __init__(self, job: ImportJob, data: Any = None) -> None:
        self.used = used = Mapping.from_json(job.report.get("mapping") or job.options.get("mapping", {}))
        super().__init__(data, initial=used.as_json() | {"turn": job.turn, "save_as": job.options.get("save_as", "")})
        titles = [title for seen in job.report.get("seen", []) for title in seen["titles"]]
        for name in _COLUMNS:
            self._offer(name, titles)
        self._offer("sheet", job.report.get("sheets", []))
        self._offer("encoding", [], ENCODINGS)
        self.shown = max(len(used.series), 1)
        for place, series in enumerate([*used.series, *[Series()] * (self.shown + SPARE_SERIES - len(used.series))]):
            self._add_series(place, series, job.report.get("names") or titles)
        self.mapping = used

    @property
    def series_rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}_{place}"] for name in _SERIES_FIELDS] for place in range(self.shown + SPARE_SERIES)]

    @property
    def rare_fields(self) -> list[forms.BoundField]:
        names = "time_of_day time_zone name_column value_column fixed_speed running_above blank decimal date_order"
        return [self[name] for name in (*names.split(), "encoding")]

    @property
    def rare_in_use(self) -> bool:
        return any(field.errors or field.value() not in (None, "") for field in self.rare_fields)

    def clean(self) -> None:
        if self.errors:
            return
        values = self.cleaned_data
        rows = ([values[field.name] for field in row] for row in self.series_rows)
        settings = {field.name: values[field.name] for field in fields(Mapping) if field.name != "series"}
        self.mapping = Mapping(**settings, series=tuple(Series(*row) for row in rows if any(row[:3])))
        # These change what there is to choose from, so the file is looked at again before the rest is asked for.
        if any(
            getattr(self.mapping, name) != getattr(self.used, name) for name in ("sheet", "encoding", "name_column")
        ):
            return
        try:
            self.mapping.check()
        except Rejected as error:
            show_refusal(self, error)

    def _add_series(self, place: int, series: Series, names: list[str]) -> None:
        self.fields |= {
            f"equipment_{place}": _text("Equipment tag"),
            f"speed_{place}": _choice("Speed"),
            f"signal_{place}": _choice("Load signal"),
            f"speed_scale_{place}": _number("Speed scale"),
        }
        self.initial.update({f"{name}_{place}": getattr(series, name) for name in _SERIES_FIELDS})
        for name in ("speed", "signal"):
            self._offer(f"{name}_{place}", names)

    def _offer(self, name: str, titles: list[str], labels: dict[str, str] | None = None) -> None:
        """A saved mapping's own value is offered too, even if this file lacks it."""
        choices = {title: title for title in ["", *titles, self.initial[name]]} | {"": "–"} | (labels or {})
        self.fields[name].choices = [*choices.items()]  # type: ignore[attr-defined]


class RemovalForm(forms.Form):
    start = SiteTimeField(label="From")
    end = SiteTimeField(label="Up to", help_text="A date alone is the start of that day, which is kept.")
    reason = forms.CharField(max_length=300, help_text="Stays on record, with your name.")
