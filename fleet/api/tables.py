"""A resource for each table of the registry."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.filters import query_of, table_filters
from fleet.api.links import no_such
from fleet.api.resource import Resource, Shape, with_id
from fleet.api.rows import one_or_many, row_of, with_links
from fleet.api.writers import WRITERS, DutyWriter
from fleet.api.writing import Draft, Writer
from fleet.exchange.spec import TableSpec
from fleet.models.fields import key_of
from lifecalc.web.fields import Body

VERBS = {"create": "add", "partial_update": "change", "destroy": "delete", "replace": "change"}
ADDING = (
    "One row or a list: all are saved, or none. Rows are matched by {key}. One that is stored already changes nothing, "
    "so a request can be sent again; the answer is then 200, not 201."
)


class AddQuery(Body):
    update = serializers.BooleanField(  # type: ignore[assignment]
        default=False,
        help_text="Change stored rows that differ, in the fields that are given, rather than refuse them.",
    )


class Table(Resource):
    spec: TableSpec
    list_query: Shape

    def list(self, request: Request) -> Response:
        return self.page(with_links(self.spec), self.query(self.list_query), self._shape, ("pk",))

    def create(self, request: Request) -> Response:
        if update := self.query(AddQuery)["update"]:
            self.require(self.needs["partial_update"])
        return self._answer(self._writer.add(self.rows_sent(self._shape), update=update))

    def retrieve(self, request: Request, **address: Any) -> Response:
        return Response(self._shape(self._row(**address)).data)

    def partial_update(self, request: Request, **address: Any) -> Response:
        row = self._writer.change(self._row(**address), self.body(self._shape, partial=True))
        return Response(self._shape(row).data)

    def destroy(self, request: Request, **address: Any) -> Response:
        self._writer.delete(self._row(**address))
        return Response(status=204)

    @property
    def _shape(self) -> Shape:
        return row_of(self.spec.name)

    @property
    def _writer(self) -> Writer:
        return WRITERS.get(self.spec.name, Writer)(self.spec, self.author, timezone.now())

    def _row(self, **address: Any) -> Any:
        if "id" in address:
            return with_id(with_links(self.spec), address["id"])
        name = address[self.spec.key[0]]
        if "\x00" not in name and (row := with_links(self.spec).filter(key=key_of(name)).first()):
            return row
        raise NotFound(no_such(self.spec.model, name))

    def _answer(self, drafts: Any) -> Response:
        created, changed = sum(draft.new for draft in drafts), sum(draft.changed for draft in drafts)
        counts = {"created": created, "changed": changed, "unchanged": len(drafts) - created - changed}
        return self.stored(self._shape, [draft.record for draft in drafts], counts)


class DutyCycles(Table):
    @extend_schema(
        summary="Replace whole duty cycles",
        description="The rows become the only ones of the duty cycles that they name, and a field that is left out is "
        "cleared. This corrects the past of every machine on them; for a change from a date on, add a duty change.",
        **one_or_many(row_of("duty_cycles")),
    )
    def replace(self, request: Request) -> Response:
        writer = DutyWriter(self.spec, self.author, timezone.now())
        drafts: list[Draft] = writer.replace_cycles(self.rows_sent(self._shape))
        return self._answer(drafts)


def resource_of(spec: TableSpec) -> type[Table]:
    meta, filters, shape = spec.model._meta, table_filters(spec), row_of(spec.name)
    attributes = {
        "spec": spec,
        "filters": filters,
        "list_query": (query := query_of(filters)),
        "needs": {action: f"{meta.app_label}.{verb}_{meta.model_name}" for action, verb in VERBS.items()},
    }
    describe = extend_schema_view(
        list=extend_schema(summary=spec.about.rstrip("."), parameters=[query], responses=shape(many=True)),
        create=extend_schema(
            summary="Add rows",
            description=ADDING.format(key=", ".join(f"`{name}`" for name in spec.key)),
            parameters=[AddQuery],
            **one_or_many(shape),
        ),
        retrieve=extend_schema(summary="One row", responses=shape),
        partial_update=extend_schema(summary="Change the fields that are given", request=shape, responses=shape),
        destroy=extend_schema(summary="Delete a row that is not in use", responses={204: None}),
    )
    return describe(type(meta.object_name, (DutyCycles if spec.name == "duty_cycles" else Table,), attributes))
