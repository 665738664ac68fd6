"""What the user can say about how files are to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Options:
    """`mapping` gives a title in the file for a column, and `constants` a value for a column that the file lacks.

    `by_place` is the upload page's matching: a column's name, or '' to ignore it, for a title's place in the header.
    `answers` are to the questions that a machine list raises.
    """

    table: str = ""
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    mapping: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    by_place: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)


SKIP = "skip"  # As a table's name: leave this sheet out.
