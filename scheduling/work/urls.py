from django.urls import path

from scheduling.views import work, work_list

urlpatterns = [
    path("bearings/<int:pk>/plan/", work.plan_work, name="work-plan"),
    path("bearings/<int:pk>/replace/", work.replace, name="replace"),
    path("work/", work_list.work_list, name="work-list"),
    path("work/<int:pk>/cancel/", work.cancel, name="work-cancel"),
    path("work/<int:pk>/undo/", work.undo, name="work-undo"),
    path("work/designations/", work.designations, name="designations"),
]
