"""The service: settings, addresses, sign-in and roles, the command and the page frame."""

from bearinglife.celery import app as celery_app

__all__ = ["celery_app"]
