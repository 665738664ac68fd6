from django.urls import URLPattern, URLResolver, include, path

from scheduling.views import bearing, bearing_pdf, dashboard, equipment, field_group, field_life, floor, risk, whatif

urlpatterns: list[URLPattern | URLResolver] = [
    path("", dashboard.dashboard, name="dashboard"),
    path("bearings/<int:pk>/", bearing.bearing, name="bearing"),
    path("equipment/", equipment.equipment_list, name="equipment-list"),
    path("equipment/<int:pk>/", equipment.equipment, name="equipment"),
    path("floor/<int:pk>/", floor.floor, name="floor"),
    path("bearings/<int:pk>/what-if/", whatif.what_if, name="what-if"),
    path("", include("scheduling.notices.urls")),
    path("", include("scheduling.work.urls")),
    path("", include("scheduling.plan.urls")),
    path("risk/", risk.risk, name="risk"),
    path("field-life/", field_life.overview, name="field-life"),
    path("field-life/repeats/", field_life.repeats, name="repeat-failures"),
    path("field-life/<slug:group>/<slug:value>/", field_group.group_page, name="field-life-group"),
    path("field-life/<slug:group>/<slug:value>/adopt/", field_group.adopt, name="field-life-adopt"),
    path("calibrations/<int:pk>/withdraw/", field_group.withdraw, name="field-life-withdraw"),
    path("bearings/<int:pk>/pdf/", bearing_pdf.bearing_pdf, name="bearing-pdf"),
]
