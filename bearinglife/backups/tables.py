"""Any model's rows to JSON and back without loss, and its counter of ids."""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Generator, Iterable, Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from django.db import connection, connections, models
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

from fleet.batches import batches

Model = type[models.Model]
ROWS_PER_LINE = 2000
# Both databases take these as JSON gives them.
PLAIN = (
    models.IntegerField,
    models.FloatField,
    models.BooleanField,
    models.CharField,
    models.TextField,
    models.JSONField,
)


def models_after(loader: MigrationLoader, migrations: Iterable[tuple[str, str]]) -> dict[str, Model]:
    """Every table that these migrations make, those behind many-to-many fields too."""
    found = loader.project_state(list(migrations)).apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in found if model._meta.managed and not model._meta.proxy}


def stored_fields(model: Model) -> list[Any]:
    fields = model._meta.local_fields
    return [field for field in fields if field.concrete and not isinstance(field, models.GeneratedField)]


def dump(model: Model, using: str) -> Generator[tuple[int, bytes], None, None]:
    """Lines for the file, each with its number of rows."""
    fields = stored_fields(model)
    # As text, JSON's null stays apart from SQL's.
    columns = [Cast(f.name, models.TextField()) if isinstance(f, models.JSONField) else f.attname for f in fields]
    size = 1 if any(isinstance(field, models.BinaryField) for field in fields) else ROWS_PER_LINE
    rows = model._base_manager.using(using).order_by("pk").values_list(*columns).iterator(size)
    for batch in batches(rows, size):
        yield len(batch), json.dumps(batch, default=_spell, separators=(",", ":")).encode() + b"\n"


def _spell(value: Any) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else str(value)


def load(model: Model, names: list[str], lines: Iterable[bytes]) -> Iterator[list[Any]]:
    """Rows for `fleet.bulk.insert_rows`."""
    fields = [model._meta.get_field(name) for name in names]
    readers = [(index, reader) for index, field in enumerate(fields) if (reader := _reader(field))]
    for line in lines:
        for row in json.loads(line):
            for index, reader in readers:
                if row[index] is not None:
                    row[index] = reader(row[index])
            yield row


def _reader(field: Any) -> Callable[[Any], Any] | None:
    while field.is_relation:
        field = field.target_field
    if isinstance(field, models.DateTimeField):
        return datetime.fromisoformat
    if isinstance(field, models.BinaryField):
        return b64decode
    if isinstance(field, PLAIN):
        return None
    return lambda text: field.get_db_prep_save(field.to_python(text), connection)


def last_id(model: Model, using: str) -> int:
    if not (counter := model._meta.auto_field):
        return 0
    with connections[using].cursor() as cursor:
        if connections[using].vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            sequence = "pg_get_serial_sequence(quote_ident(%s), %s)"
            cursor.execute(f"SELECT pg_sequence_last_value({sequence})", [model._meta.db_table, counter.column])
        return cursor.fetchone()[0] or 0


def count_on_from(model: Model, last: int) -> None:
    if not (counter := model._meta.auto_field):
        return
    table = model._meta.db_table
    last = max(last, model._base_manager.aggregate(highest=models.Max(counter.name))["highest"] or 0)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
        elif last:
            sequence = "pg_get_serial_sequence(quote_ident(%s), %s)"
            cursor.execute(f"SELECT setval({sequence}, %s)", [table, counter.column, last])
