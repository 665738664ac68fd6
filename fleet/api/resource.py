"""What every resource does alike: guard its writes, read its query and body, and page its list."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from fleet.api.fields import MOST_ID
from fleet.api.filters import Filters
from fleet.api.paging import Pages
from fleet.forms import author_of

MOST_ROWS = 10_000
READING = ("GET", "HEAD", "OPTIONS")
Shape = type[serializers.Serializer[Any]]


class Resource(ViewSet):
    pagination_class = Pages
    filters: Filters = {}
    # The permission for each action that writes. An action that is missing here fails, and so is never open.
    needs: Mapping[str, str] = {}
    listed = False  # Whether the request holds a list of rows.

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if self.action and request.method not in READING:
            self.require(self.needs[self.action])

    def require(self, permission: str) -> None:
        if not self.request.user.has_perm(permission):
            self.permission_denied(self.request, f"This role may not do that: it lacks the permission {permission}.")

    @property
    def author(self) -> User:
        return author_of(self.request)

    def query(self, shape: Shape) -> dict[str, Any]:
        """A mistyped filter is refused: ignored, it would answer with rows that were not asked for."""
        fields, given = shape().fields, dict[str, Any]()
        for name, values in self.request.query_params.lists():
            if isinstance(fields.get(name), serializers.ListField):
                given[name] = ",".join(values).split(",")
            elif len(values) > 1:
                raise ValidationError({name: ["Give this once."]})
            elif name != "format":
                given[name] = values[0]
        return _valid(shape(data=given))

    def body(self, shape: Shape, *, partial: bool = False) -> dict[str, Any]:
        return _valid(shape(data=self.request.data, partial=partial))

    def rows_sent(self, shape: Shape) -> list[dict[str, Any]]:
        """One row, or a list."""
        self.listed = isinstance(self.request.data, list)
        if not self.listed:
            return [self.body(shape)]
        if len(self.request.data) > MOST_ROWS:
            raise ValidationError(f"Send at most {MOST_ROWS:,} rows in one request.", "too_many_rows")
        return _valid(shape(data=self.request.data, many=True))

    def page(self, rows: QuerySet[Any], query: dict[str, Any], shape: Shape, order: tuple[str, ...]) -> Response:
        conditions = [each.condition(query[name]) for name, each in self.filters.items() if name in query]
        found, following = Pages().page(rows.filter(*conditions), order, query, self.request.build_absolute_uri())
        return Response({"next": following, "results": shape(found, many=True).data})

    def stored(self, shape: Shape, rows: list[Any], counts: dict[str, int]) -> Response:
        """The answer to a POST: 201 if it added a row, so a retry gets 200."""
        results = shape(rows, many=True).data
        return Response(
            {**counts, "results": results} if self.listed else results[0], 201 if counts["created"] else 200
        )


def with_id(rows: QuerySet[Any], pk: int) -> Any:
    if pk <= MOST_ID and (row := rows.filter(pk=pk).first()):
        return row
    raise NotFound(f"There is no {rows.model._meta.verbose_name} with the id {pk}.")


def _valid(serializer: Any) -> Any:
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data
