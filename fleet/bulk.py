"""Reading and writing many rows at once, below the ORM: an object per row would cost more than the database does."""

import json
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from django.core.exceptions import EmptyResultSet
from django.db import connection, models
from psycopg.types.json import set_json_dumps


class Among(models.Func):
    """`filter(Among("pk", ids))` is `pk__in=ids` as one parameter. Django spends longer on a list than the server."""

    output_field = models.BooleanField()

    def __init__(self, field: str, ids: Collection[int]) -> None:
        super().__init__(field)
        self.ids = sorted(set(ids))

    def as_sqlite(self, compiler: Any, connection: Any, **_: Any) -> Any:
        return f"{self._column(compiler)} IN (SELECT value FROM json_each(%s))", [json.dumps(self.ids)]

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        # Until a table has statistics, a long list is taken to match nearly all of it, and a range next to nothing.
        # So without the range, each batch after a first import would read the whole table.
        column, ids = self._column(compiler), self.ids
        if ids and ids[-1] - ids[0] == len(ids) - 1:
            return f"({column} BETWEEN %s AND %s)", [ids[0], ids[-1]]  # No gaps: planning a list costs the most.
        listed, bounds = "{" + ",".join(map(str, ids)) + "}", [ids[0], ids[-1]] if ids else [0, 0]
        return f"({column} = ANY(%s::bigint[]) AND {column} BETWEEN %s AND %s)", [listed, *bounds]

    def _column(self, compiler: Any) -> str:
        return compiler.compile(self.source_expressions[0])[0]


def read_numbers(rows: models.QuerySet[Any, Any], *columns: Any) -> np.ndarray:
    """An array of floats for each of these fields or expressions, none of which is null. Rows come in any order."""
    try:
        sql, params = rows.order_by().values_list(*columns).query.sql_with_params()
    except EmptyResultSet:
        return np.empty((len(columns), 0))
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            names = [f"c{place}" for place in range(len(columns))]
            packed = ", ".join(f"string_agg(float8send({name}), '')" for name in names)
            cursor.execute(f"SELECT {packed} FROM ({sql}) AS numbers({', '.join(names)})", params)
            return np.array([np.frombuffer(data or b"", ">f8") for data in cursor.fetchone()], dtype=float)
        cursor.execute(sql, params)
        return np.array(cursor.fetchall(), dtype=float).reshape(-1, len(columns)).T


def insert_rows(
    model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]], *, binary: bool = False
) -> None:
    """Insert tuples of the named fields. JSON is given as text. Call it inside a transaction.

    `binary` takes a ninth of the time on PostgreSQL, but each value must be of its column's own type.
    """
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(field.column) for field in fields)})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            set_json_dumps(_as_given, cursor.cursor)
            with cursor.copy(f"COPY {target} FROM STDIN (FORMAT {'binary' if binary else 'text'})") as copy:
                if binary:
                    copy.set_types([field.db_type(connection).split("(")[0] for field in fields])
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(fields))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", _for_sqlite(fields, rows))  # type: ignore[arg-type]


def _as_given(text: str) -> str:
    return text


def _for_sqlite(fields: Sequence[Any], rows: Iterable[Sequence[Any]]) -> Iterable[Sequence[Any]]:
    times = [index for index, field in enumerate(fields) if isinstance(field, models.DateTimeField)]
    adapt = connection.ops.adapt_datetimefield_value
    for row in rows:
        values = list(row)
        for index in times:
            values[index] = adapt(values[index])
        yield values
