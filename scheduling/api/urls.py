from django.urls import path

from scheduling.api.alerts import Alerts
from scheduling.api.status import Statuses
from scheduling.api.work import Replacements

urlpatterns = [
    path("status/", Statuses.as_view({"get": "list"}), name="api-status"),
    path("alerts/", Alerts.as_view({"get": "list"}), name="api-alerts"),
    path("alerts/<int:id>/", Alerts.as_view({"get": "retrieve"}), name="api-alerts-row"),
    path("alerts/<int:id>/acknowledge/", Alerts.as_view({"post": "acknowledge"}), name="api-alerts-acknowledge"),
    path("alerts/<int:id>/snooze/", Alerts.as_view({"post": "snooze"}), name="api-alerts-snooze"),
    path("alerts/<int:id>/take_back/", Alerts.as_view({"post": "take_back"}), name="api-alerts-take-back"),
    path("work/", Replacements.as_view({"get": "list", "post": "create"}), name="api-work"),
    path("work/<int:id>/", Replacements.as_view({"get": "retrieve", "patch": "partial_update"}), name="api-work-row"),
    path("work/<int:id>/cancel/", Replacements.as_view({"post": "cancel"}), name="api-work-cancel"),
    path("work/<int:id>/complete/", Replacements.as_view({"post": "complete"}), name="api-work-complete"),
    path("work/<int:id>/undo/", Replacements.as_view({"post": "undo"}), name="api-work-undo"),
    path("installations/<int:id>/replace/", Replacements.as_view({"post": "record"}), name="api-replace"),
]
