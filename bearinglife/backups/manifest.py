import json
from dataclasses import asdict, dataclass
from zipfile import ZipFile

NAME = "manifest.json"
FORMAT = 1


class BackupError(Exception):
    """Says in plain words why nothing was written or restored."""


@dataclass(frozen=True)
class Table:
    model: str
    fields: list[str]
    rows: int
    last_id: int  # The highest ever given out. A deleted row's history stays under its id, so none may come again.

    @property
    def file(self) -> str:
        return file_of(self.model)


@dataclass(frozen=True)
class Manifest:
    release: str
    made_at: str
    migrations: list[tuple[str, str]]
    tables: list[Table]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables)

    def write(self, archive: ZipFile) -> None:
        archive.writestr(NAME, json.dumps({"bearinglife_backup": FORMAT, **asdict(self)}, indent=1))

    @classmethod
    def read(cls, archive: ZipFile) -> "Manifest":
        data = json.loads(archive.read(NAME))
        if data["bearinglife_backup"] not in range(1, FORMAT + 1):
            raise BackupError(f"It was made by release {data['release']}, in a form that this one cannot read.")
        migrations = [(app, name) for app, name in data["migrations"]]
        return cls(data["release"], data["made_at"], migrations, [Table(**table) for table in data["tables"]])


def file_of(model: str) -> str:
    return f"tables/{model}.jsonl"
