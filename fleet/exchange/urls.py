from django.urls import path

from fleet.views import exports, imports

urlpatterns = [
    path("import/", imports.upload, name="import"),
    path("import/<int:pk>/", imports.review, name="import-job"),
    path("import/<int:pk>/progress/", imports.progress, name="import-progress"),
    path("import/<int:pk>/discard/", imports.discard, name="import-discard"),
    path("import/starter-catalogue/", imports.starter_catalogue, name="starter-catalogue"),
    path("import/template.xlsx", exports.templates, name="import-templates"),
    path("import/templates/<slug:name>.csv", exports.template, name="import-template"),
    path("export/", exports.index, name="export"),
    path("export/bearinglife.zip", exports.archive, name="export-archive"),
    path("export/bearinglife.xlsx", exports.workbook, name="export-workbook"),
    path("export/<slug:name>.csv", exports.table, name="export-table"),
]
