from django.contrib import admin
from django.http import HttpRequest

from fleet import models


@admin.register(
    models.Site, models.Shutdown, models.Equipment, models.Installation, models.Bearing, models.Lubricant,
    models.DutyCycle, models.DutyChange, models.LoadModel, models.Reading, models.Runtime,
)  # fmt: skip
class ReadOnlyAdmin(admin.ModelAdmin):
    def has_add_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission
