"""Writing many rows at once, below the ORM: a model instance per row would cost more than the write."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, models


def insert_rows(
    model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]], *, binary: bool = False
) -> None:
    """Insert tuples of the named fields. JSON is given as text. Call it inside a transaction.

    `binary` takes a ninth of the time on PostgreSQL, but each value must be of its column's own type, and none JSON.
    """
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(field.column) for field in fields)})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN (FORMAT {'binary' if binary else 'text'})") as copy:
                if binary:
                    copy.set_types([field.db_type(connection).split("(")[0] for field in fields])
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(fields))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", _for_sqlite(fields, rows))  # type: ignore[arg-type]


def _for_sqlite(fields: Sequence[Any], rows: Iterable[Sequence[Any]]) -> Iterable[Sequence[Any]]:
    times = [index for index, field in enumerate(fields) if isinstance(field, models.DateTimeField)]
    adapt = connection.ops.adapt_datetimefield_value
    for row in rows:
        values = list(row)
        for index in times:
            values[index] = adapt(values[index])
        yield values
