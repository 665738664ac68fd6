"""What an import did, would do, or was refused for. All of it can be stored as JSON."""

from dataclasses import dataclass, field

from lifecalc.tables import Fault

EXAMPLES = 20


@dataclass(frozen=True, slots=True)
class Problem:
    file: str
    row: int | None
    column: str
    message: str

    def __str__(self) -> str:
        place = ", " if self.row or self.column else ": "
        return f"{self.file}{place if self.file else ''}{Fault(self.row, self.column, self.message)}"


@dataclass(frozen=True, slots=True)
class Question:
    """An ambiguity that the user settles by setting `option` to one of `choices`, or to any text if there are none."""

    problem: Problem
    option: str
    choices: dict[str, str]
    suggested: str = ""


@dataclass(slots=True)
class Outcome:
    """One table's counts, with its first few additions and changes in words."""

    table: str
    created: int = 0
    changed: int = 0
    unchanged: int = 0
    additions: list[str] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.table}: {self.created:,} new, {self.changed:,} changed, {self.unchanged:,} unchanged"


@dataclass(slots=True)
class Seen:
    """A file or sheet as it was understood: for each of its titles a few cells, and the column it was taken for."""

    label: str
    table: str
    titles: list[str]
    samples: list[list[str]]
    matched: list[str]


@dataclass(slots=True)
class Report:
    outcomes: list[Outcome] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    seen: list[Seen] = field(default_factory=list)
    saved: bool = False

    @property
    def ok(self) -> bool:
        return not self.problems and not self.questions

    def fault(self, file: str, message: str, row: int | None = None, column: str = "") -> None:
        self.problems.append(Problem(file, row, column, message))

    def note(self, file: str, message: str) -> None:
        self.notes.append(f"{file}: {message}")
