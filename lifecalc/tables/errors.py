"""Why a file, a column or a cell cannot be read, in words for the user; and the limits on a file."""

from dataclasses import dataclass

MB = 1_000_000


@dataclass(frozen=True, slots=True)
class Limits:
    text_bytes: int = 4000 * MB
    rows: int = 50_000_000
    columns: int = 2000
    # A workbook's sheet is held in memory whole, so its limits are lower than a text file's.
    unpacked_bytes: int = 500 * MB
    sheet_cells: int = 20_000_000


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong, at the row number that a spreadsheet shows."""

    row: int | None
    column: str
    message: str

    def __str__(self) -> str:
        place = [f"row {self.row}"] if self.row else []
        place += [f"column {self.column}"] if self.column else []
        return f"{', '.join(place)}: {self.message}" if place else self.message


class TableError(ValueError):
    """A file cannot be read. The text names the cause and the remedy."""


class Ambiguous(TableError):
    """A column can be read in two ways. `option` is the setting that decides, and `choices` explains its values."""

    def __init__(self, fault: Fault, option: str, choices: dict[str, str]) -> None:
        self.fault, self.option, self.choices = fault, option, choices
        flag = "--" + option.replace("_", "-")
        super().__init__(f"{fault} Choose with {' or '.join(f'{flag} {choice}' for choice in choices)}.")


def quoted(cell: str) -> str:
    """A cell as a message shows it: on one line, and cut short."""
    shown = "".join(sign if sign.isprintable() else " " for sign in cell.strip()[:61])
    return f"'{shown[:60]}…'" if len(shown) > 60 else f"'{shown}'"
