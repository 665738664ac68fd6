"""The upload form, and the form that matches an upload's columns and answers its questions."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from fleet.exchange.asking import LEAVE_OUT
from fleet.exchange.options import SKIP, Options
from fleet.exchange.registry import importable
from fleet.models import ImportJob
from lifecalc.tables import SUFFIXES

MOST_UPLOAD_MB = 200
# Django refuses a form of over 1,000 fields. A wider file's further columns are matched by their names alone.
MOST_MATCHED = 800
ANSWER = "?"  # Starts the name of a field that answers a question of a machine list.
ENCODINGS = {
    "": "As found",
    "utf-8": "UTF-8",
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp850": "DOS (850)",
    "mac_roman": "Mac Roman",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB 18030)",
    "cp949": "Korean (949)",
}
FORMATS = {
    "decimal": ("Numbers", {"point": "1,234.5 (decimal point)", "comma": "1.234,5 (decimal comma)"}),
    "date_order": ("Dates", {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}),
}


def _table_choices(blank: str) -> list[tuple[str, str]]:
    return [("", blank), *((name, spec.title) for name, spec in importable().items())]


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        files = [forms.FileField.clean(self, each) for each in data or [None]]
        if sum(file.size for file in files) > MOST_UPLOAD_MB * 1e6:
            raise forms.ValidationError(f"An upload holds {MOST_UPLOAD_MB} MB at most. Split it, or use import_data.")
        if len({file.name for file in files}) < len(files):
            raise forms.ValidationError("Two of the files have the same name. Rename one.")
        return files


class UploadForm(forms.Form):
    files = FilesField(  # type: ignore[assignment]
        widget=FilesInput({"accept": ",".join(SUFFIXES)}),
        help_text=f"CSV, TSV or XLSX: one or several, up to {MOST_UPLOAD_MB} MB in all.",
    )
    table = forms.ChoiceField(choices=lambda: _table_choices("Tell from its name and columns"), required=False)


@dataclass(frozen=True)
class SheetFields:
    label: str
    unsettled: bool
    questions: list[forms.BoundField]
    settings: list[forms.BoundField]
    columns: list[forms.BoundField]
    constants: list[forms.BoundField]


class MatchingForm(forms.Form):
    turn = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 2)
    encoding = forms.ChoiceField(choices=ENCODINGS, required=False, help_text="Of text files, if names look wrong.")

    def __init__(self, job: ImportJob, data: Any = None) -> None:
        super().__init__(data, initial={"turn": job.turn, "encoding": job.options.get("encoding")})
        self.job = job
        self.seen: list[dict[str, Any]] = job.report.get("seen", [])
        self.sheets = [self._add_sheet(f"s{number}", seen) for number, seen in enumerate(self.seen)]

    def _add(self, name: str, field: forms.Field) -> forms.BoundField:
        field.required = False
        self.fields[name] = field
        return self[name]

    def _add_sheet(self, prefix: str, seen: dict[str, Any]) -> SheetFields:
        label = seen["label"]
        chosen = Options(**self.job.by_sheet.get(label, {}))
        asked: dict[str, Any] = {}
        for question in self.job.report["questions"]:
            if question["problem"]["file"] == label:
                asked.setdefault(question["option"], question)
        choices = [*_table_choices("Choose a table"), (SKIP, "Leave this one out")]
        settings = [
            self._add(f"{prefix}-table", forms.ChoiceField(label="Table", choices=choices, initial=seen["table"]))
        ]
        questions = [
            self._add(f"{prefix}-{option if option in FORMATS else ANSWER + option}", _question(question))
            for option, question in asked.items()
        ]
        for option, (title, formats) in FORMATS.items():
            if option not in asked:
                field = forms.ChoiceField(
                    label=title, choices={"": "As found", **formats}, initial=getattr(chosen, option)
                )
                settings.append(self._add(f"{prefix}-{option}", field))
        unsettled = any(problem["file"] == label for problem in self.job.report["problems"]) or "" in seen["matched"]
        unsettled = (unsettled or len(self.seen) == 1) and seen["table"] != SKIP
        columns, constants = self._add_columns(prefix, seen, chosen) if seen["table"] in importable() else ([], [])
        return SheetFields(label, unsettled, questions, settings, columns, constants)

    def _add_columns(
        self, prefix: str, seen: dict[str, Any], chosen: Options
    ) -> tuple[list[forms.BoundField], list[forms.BoundField]]:
        spec = importable()[seen["table"]]
        spread = spec.wide and not {"equipment", spec.wide} & set(seen["matched"])
        choices = [
            ("", "A machine's hours, if it is a tag" if spread else "Ignore"),
            *zip(spec.names, spec.names, strict=True),
        ]
        columns, constants = [], []
        for place, title in enumerate(seen["titles"][: max(0, MOST_MATCHED - len(self.fields))]):
            field = forms.ChoiceField(
                label=title or f"Column {place + 1}", choices=choices, initial=seen["matched"][place]
            )
            field.samples = seen["samples"][place]  # type: ignore[attr-defined]
            columns.append(self._add(f"{prefix}-c{place}", field))
        for column in spec.columns:
            if column.required and column.name not in seen["matched"]:
                title, value = f"{column.name} for every row", chosen.constants.get(column.name)
                options = [("", ""), *(column.field.choices or ())]
                constant = forms.ChoiceField(choices=options) if column.choices else forms.CharField(max_length=200)
                constant.label, constant.initial = title, value
                constants.append(self._add(f"{prefix}-={column.name}", constant))
        return columns, constants

    def by_sheet(self) -> dict[str, Options]:
        return {seen["label"]: self._options(f"s{number}-", seen) for number, seen in enumerate(self.seen)}

    def _options(self, prefix: str, seen: dict[str, Any]) -> Options:
        own = {name.removeprefix(prefix): value for name, value in self.cleaned_data.items() if name.startswith(prefix)}
        options: dict[str, Any] = {option: own[option] or None for option in FORMATS}
        # The matching that was shown is for the old table. Another table starts from the names again.
        if own["table"] == seen["table"]:
            options["by_place"] = {name[1:]: value for name, value in own.items() if name[0] == "c"}
            options["constants"] = {name[1:]: value for name, value in own.items() if name[0] == "=" and value}
            given = {name[1:]: value for name, value in own.items() if name[0] == ANSWER and value}
            options["answers"] = self.job.by_sheet.get(seen["label"], {}).get("answers", {}) | given
        return Options(table=own["table"], **options)


def _question(question: dict[str, Any]) -> forms.Field:
    problem = question["problem"]
    if question["option"] not in FORMATS:
        own = {"label": problem["message"], "initial": question["suggested"]}
        choices = [("", "Choose"), *sorted(question["choices"].items(), key=lambda each: (each[0] == LEAVE_OUT, each))]
        return (
            forms.ChoiceField(choices=choices, **own) if question["choices"] else forms.CharField(max_length=100, **own)
        )
    label = f"{problem['file']}, row {problem['row']}, column {problem['column']}: {problem['message']}"
    return forms.ChoiceField(label=label, choices=sorted(question["choices"].items()), widget=forms.RadioSelect)
