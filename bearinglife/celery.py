"""The Celery application, found by `celery -A bearinglife`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bearinglife.settings")

app = Celery("bearinglife")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
