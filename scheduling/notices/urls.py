from django.urls import path

from scheduling.views import alerts, channels, deliveries, subscriptions

urlpatterns = [
    path("alerts/", alerts.inbox, name="alerts"),
    path("alerts/<int:pk>/", alerts.answer, name="alert-answer"),
    path("deliveries/", deliveries.deliveries, name="deliveries"),
    path("deliveries/retry/", deliveries.retry, name="deliveries-retry"),
    path("subscriptions/", subscriptions.subscriptions, name="subscriptions"),
    path("subscriptions/<int:pk>/", subscriptions.edit, name="subscription"),
    path("subscriptions/<int:pk>/delete/", subscriptions.delete, name="subscription-delete"),
    path("subscriptions/<int:pk>/test/", subscriptions.test, name="subscription-test"),
    path("channels/", channels.channels, name="channels"),
    path("channels/<int:pk>/", channels.edit, name="channel"),
    path("channels/<int:pk>/delete/", channels.delete, name="channel-delete"),
    path("channels/<int:pk>/test/", channels.test, name="channel-test"),
]
