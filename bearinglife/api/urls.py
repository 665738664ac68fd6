from django.urls import include, path

from bearinglife.api import views

urlpatterns = [
    path("", views.Root.as_view(), name="api-root"),
    path("schema/", views.Schema.as_view(), name="api-schema"),
    path("docs/", views.docs, name="api-docs"),
    path("", include("scheduling.api.urls")),
    path("", include("fleet.api.urls")),
]
