from django.apps import AppConfig
from django.db.models.signals import post_migrate


class BearinglifeConfig(AppConfig):
    name = "bearinglife"

    def ready(self) -> None:
        from bearinglife.roles import on_migrated

        post_migrate.connect(on_migrated)
