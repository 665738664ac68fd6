"""What a table is: its name, model, natural key and columns."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from django.contrib.auth.models import User
from django.db import models
from django.utils.text import capfirst

from fleet.exchange import units
from fleet.models.fields import KeyField

if TYPE_CHECKING:
    from fleet.exchange.run import Run
    from fleet.exchange.sheet import Sheet


class Form(Enum):
    TEXT = auto()
    LINK = auto()
    CHOICE = auto()
    FLAG = auto()
    NUMBER = auto()
    WHOLE = auto()
    DAY = auto()
    TIME = auto()
    TIME_OR_FLAG = auto()


_FORMS = {
    "ForeignKey": Form.LINK,
    "BooleanField": Form.FLAG,
    "FloatField": Form.NUMBER,
    "PositiveIntegerField": Form.WHOLE,
    "DateField": Form.DAY,
    "DateTimeField": Form.TIME,
}


@dataclass(frozen=True)
class Column:
    """`name` is the public name and `field` the model's. `unit` is the one that values are stored in.

    `aliases` match in any case and spacing, `symbols` only as they are written.
    """

    name: str
    field: Any
    required: bool = False
    unit: str = ""
    aliases: tuple[str, ...] = ()
    symbols: tuple[str, ...] = ()
    spellings: Mapping[str, str] = field(default_factory=dict)
    tidy: Callable[[str], str] | None = None
    special_form: Form | None = None
    special_help: str = ""
    exported: bool = True

    @property
    def form(self) -> Form:
        plain = Form.CHOICE if self.field.choices else _FORMS.get(self.field.get_internal_type(), Form.TEXT)
        return self.special_form or plain

    @property
    def choices(self) -> list[str]:
        return [str(value) for value, _ in self.field.choices or ()]

    @property
    def help(self) -> str:
        return self.special_help or str(self.field.help_text)

    @property
    def description(self) -> str:
        """The help, with the values or the units that the column takes."""
        parts = [self.help or f"{capfirst(self.field.verbose_name)}."]
        if self.form is Form.LINK:
            model = self.field.related_model
            parts.append(f"Give the {model._meta.verbose_name}'s {name_field(model)}.")
        if self.choices or self.form is Form.FLAG:
            parts.append(f"One of: {', '.join(self.choices or ['yes', 'no'])}.")
        if self.unit:
            others = ", ".join(units.allowed(self.unit)[1:])
            parts.append(f"In {self.unit}" + (f", unless the header says {others}." if others else "."))
        return " ".join(parts)

    @property
    def other_names(self) -> tuple[str, ...]:
        return (*self.symbols, *self.aliases)


@dataclass(frozen=True)
class TableSpec:
    """`key` names the columns by which a row is matched. `write` saves parsed sheets through the model's services.

    `wide` names the column that may instead be spread over one column for each machine.
    With `name_alone`, a row may hold its first cell and nothing else.
    """

    name: str
    model: Any
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    write: Callable[["TableSpec", Sequence["Sheet"], "Run"], None]
    about: str
    aliases: tuple[str, ...] = ()
    zone_path: str = ""
    wide: str = ""
    name_alone: bool = False
    export: Callable[["TableSpec"], Iterable[Sequence[object]]] | None = None

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def allows(self, user: User | None, action: str) -> bool:
        """Whether a user may `view`, `add` or `change` rows. A command on the server has no user, and may."""
        return user is None or user.has_perm(f"{self.model._meta.app_label}.{action}_{self.model._meta.model_name}")

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def title(self) -> str:
        return self.name.replace("_", " ").capitalize()


def name_field(model: type[models.Model]) -> str:
    """The field by which other tables name a row of this model."""
    key = model._meta.get_field("key")
    assert isinstance(key, KeyField)
    return key.source


def columns_of(model: type[models.Model]) -> Callable[..., Column]:
    """A maker of this model's columns. `aliases` is one text, with commas between them."""

    def column(name: str, aliases: str = "", *, field: str = "", **options: Any) -> Column:
        required, name = name.endswith("*"), name.rstrip("*")
        others = tuple(filter(None, map(str.strip, aliases.split(","))))
        return Column(name, model._meta.get_field(field or name.lower()), required, aliases=others, **options)

    return column
