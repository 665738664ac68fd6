from django.urls import path

from lifecalc.web import api, views

urlpatterns = [
    path("calculator/", views.calculator, name="calculator"),
    path("calculator/pdf/", views.calculator_pdf, name="calculator-pdf"),
    path("calculator/loads/", views.shaft_page, name="shaft-loads"),
    path("api/v1/calculate/", api.Calculate.as_view(), name="api-calculate"),
]
