"""How rows about one installed bearing name it, and are filtered by it."""

from typing import Any

from rest_framework import serializers

from fleet.api.filters import Filter, by_id, by_name, by_site

ZONE = "installation.equipment.zone"


class AboutBearing(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    installation = serializers.IntegerField(source="installation_id")
    equipment = serializers.CharField(source="installation.equipment.tag")
    position = serializers.CharField(source="installation.position")
    bearing = serializers.CharField(source="installation.bearing.designation")
    site = serializers.CharField(source="installation.equipment.site.name")


def bearing_filters(path: str = "installation__") -> dict[str, Filter]:
    return {
        "installation": by_id(f"{path}pk", "The installation's id."),
        "equipment": by_name(f"{path}equipment__key", "The machine's tag."),
        "position": by_name(f"{path}position_key"),
        "bearing": by_name(f"{path}bearing__key", "The designation."),
        "site": by_site(f"{path}equipment_id"),
    }
