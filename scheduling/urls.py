from django.urls import URLPattern, URLResolver, path

from scheduling.views import whatif

urlpatterns: list[URLPattern | URLResolver] = [
    path("bearings/<int:pk>/what-if/", whatif.what_if, name="what-if"),
]
