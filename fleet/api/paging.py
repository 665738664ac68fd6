"""Pages that start after a row, not at a count: the last is as quick as the first, and a write shifts no row."""

from datetime import UTC, datetime
from operator import attrgetter
from typing import Any

from django.db.models import Q, QuerySet
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import BasePagination
from rest_framework.utils.urls import replace_query_param

from fleet.api.fields import MOST_ID

PAGE_SIZE, LARGEST_PAGE = 100, 1000


class Pages(BasePagination):
    """`order` names whole numbers, or a field `time` in whole seconds. Together they tell any two rows apart."""

    def page(
        self, rows: QuerySet[Any], order: tuple[str, ...], query: dict[str, Any], url: str
    ) -> tuple[list[Any], str | None]:
        """The rows, and the address of the next page."""
        if "cursor" in query:
            rows = rows.filter(_after(order, _place(order, query["cursor"])))
        size = query["page_size"]
        found = list(rows.order_by(*order)[: size + 1])
        if len(found) <= size:
            return found, None
        last = (attrgetter(name.replace("__", "."))(found[size - 1]) for name in order)
        cursor = "_".join(str(int(value.timestamp()) if isinstance(value, datetime) else value) for value in last)
        return found[:size], replace_query_param(url, "cursor", cursor)

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        following = {"type": "string", "format": "uri", "nullable": True, "description": "Null on the last page."}
        return {"type": "object", "required": ["next", "results"], "properties": {"next": following, "results": schema}}


def _place(order: tuple[str, ...], cursor: str) -> list[Any]:
    try:
        numbers = dict(zip(order, map(int, cursor.split("_")), strict=True))
        if max(map(abs, numbers.values())) <= MOST_ID:
            return [datetime.fromtimestamp(value, UTC) if name == "time" else value for name, value in numbers.items()]
    except (ValueError, OverflowError, OSError):
        pass
    raise ValidationError({"cursor": ["This is no place in this list. Follow the address in `next`."]})


def _after(order: tuple[str, ...], place: list[Any]) -> Q:
    later = Q(**{f"{order[0]}__gt": place[0]})
    if len(order) == 1:
        return later
    # The first condition gives the index its starting point.
    return Q(**{f"{order[0]}__gte": place[0]}) & (later | _after(order[1:], place[1:]))
