from django.urls import path

from scheduling.views import calendar, parts, plan, shutdowns

urlpatterns = [
    path("plan/", plan.timeline, name="plan"),
    path("plan/parts/", parts.parts, name="parts"),
    path("plan/shutdowns/", shutdowns.shutdown_list, name="shutdowns"),
    path("plan/shutdowns/add/", shutdowns.add, name="shutdown-add"),
    path("plan/shutdowns/<int:pk>/", shutdowns.shutdown, name="shutdown"),
    path("plan/shutdowns/<int:pk>/change/", shutdowns.change, name="shutdown-change"),
    path("plan/shutdowns/<int:pk>/delete/", shutdowns.delete, name="shutdown-delete"),
    path("plan/calendar/", calendar.feeds, name="calendar"),
    path("plan/calendar/<int:pk>/revoke/", calendar.revoke, name="calendar-revoke"),
    path("calendar/<slug:secret>.ics", calendar.feed, name="calendar-feed"),
]
