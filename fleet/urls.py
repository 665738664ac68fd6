from django.urls import URLPattern, URLResolver, path

from fleet.views import shaft_step, sizing

urlpatterns: list[URLPattern | URLResolver] = [
    path("calculator/catalogue/", sizing.catalogue, name="catalogue"),
    path("calculator/loads/save/", shaft_step.save_duty_step, name="save-duty-step"),
]
