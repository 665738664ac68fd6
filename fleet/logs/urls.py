from django.urls import path

from fleet.views import logs

urlpatterns = [
    path("logs/", logs.overview, name="log-import"),
    path("logs/uploads/<int:pk>/", logs.review, name="log-job"),
    path("logs/mappings/<int:pk>/delete/", logs.delete_mapping, name="log-mapping-delete"),
    path("equipment/<int:pk>/log/", logs.machine_log, name="log"),
]
