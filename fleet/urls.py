from django.urls import URLPattern, URLResolver, include, path

from fleet.views import labels, machine_loads, readings, round_sheet, shaft_step, sizing

urlpatterns: list[URLPattern | URLResolver] = [
    path("equipment/<int:pk>/readings/new/", readings.add, name="reading-add"),
    path("readings/<int:pk>/correct/", readings.correct, name="reading-correct"),
    path("round/", round_sheet.round_sheet, name="round"),
    path("labels/", labels.labels, name="labels"),
    path("", include("fleet.exchange.urls")),
    path("", include("fleet.logs.urls")),
    path("calculator/catalogue/", sizing.catalogue, name="catalogue"),
    path("equipment/loads/", machine_loads.machine_loads, name="machine-loads"),
    path("calculator/loads/save/", shaft_step.save_duty_step, name="save-duty-step"),
]
