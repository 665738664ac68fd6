from django.urls import URLPattern, path

from fleet.api.readings import Readings
from fleet.api.tables import resource_of
from fleet.exchange.registry import tables
from fleet.exchange.spec import TableSpec
from fleet.logs.api import LogView

LIST = {"get": "list", "post": "create"}
ROW = {"get": "retrieve", "patch": "partial_update", "delete": "destroy"}


def _routes(spec: TableSpec) -> list[URLPattern]:
    resource = Readings if spec.name == "readings" else resource_of(spec)
    # A tag or a designation may hold slashes.
    address = f"<path:{spec.key[0]}>" if len(spec.key) == 1 else "<int:id>"
    name = f"api-{spec.name.replace('_', '-')}"
    whole = {"put": "replace"} if hasattr(resource, "replace") else {}
    return [
        path(f"{spec.name}/", resource.as_view({**LIST, **whole}), name=name),
        path(f"{spec.name}/{address}/", resource.as_view(dict(ROW)), name=f"{name}-row"),
    ]


urlpatterns = [
    *(route for spec in tables().values() for route in _routes(spec)),
    path("readings/<int:id>/void/", Readings.as_view({"post": "void"}), name="api-readings-void"),
    path("logs/", LogView.as_view(), name="api-logs"),
]
