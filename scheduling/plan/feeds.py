"""The secret addresses of the calendar."""

import hashlib
import secrets
from datetime import datetime

from django.contrib.auth.models import User

from fleet.models import Site
from scheduling.models import CalendarFeed


def create_feed(owner: User, site: Site | None, now: datetime) -> str:
    """Gives the secret, which cannot be found again."""
    secret = secrets.token_urlsafe(32)
    CalendarFeed.objects.create(owner=owner, site=site, secret_hash=_hash(secret), created_at=now)
    return secret


def find_feed(secret: str) -> CalendarFeed | None:
    """None once it is revoked, or its owner's account is closed."""
    return CalendarFeed.objects.filter(secret_hash=_hash(secret), owner__is_active=True).select_related("site").first()


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
