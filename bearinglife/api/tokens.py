"""Making, recognising and revoking tokens."""

import hashlib
import secrets
from datetime import datetime, timedelta

from django.contrib.auth.models import User
from django.db.models import QuerySet

from bearinglife.models import Token
from bearinglife.roles import Role, role_of
from fleet.services import refusal

PREFIX = "bl_"  # So that a scanner for leaked secrets can be taught to find one.
SHOWN = 9
MOST_DAYS = 3650


def roles_within(account: User) -> list[Role]:
    roles = list(Role)
    return roles[: roles.index(role_of(account) or Role.VIEWER) + 1]


def issue(account: User, role: str, *, label: str = "", days: int | None = None, now: datetime) -> str:
    """The token itself, which cannot be had again."""
    name, allowed = account.get_username(), roles_within(account)
    if not account.is_active:
        raise refusal(f"The account {name} is closed. An admin can open it again.")
    if role not in allowed:
        raise refusal(
            f"The account {name} has the role {allowed[-1].value}, and its tokens can have no more. "
            "Have an admin change its role, or use another name.",
            "role",
        )
    if days is not None and not 1 <= days <= MOST_DAYS:
        raise refusal(f"A token can last from 1 to {MOST_DAYS:,} days, or have no end.", "days")
    secret = PREFIX + secrets.token_hex(32)
    token = Token(account_id=account.pk, role=role, label=label, start=secret[:SHOWN], digest=_digest(secret))
    token.created_at, token.expires_at = now, now + timedelta(days=days) if days else None
    token.full_clean()
    token.save()
    return secret


def in_force(now: datetime) -> QuerySet[Token]:
    return Token.objects.filter(revoked_at=None, account__is_active=True).exclude(expires_at__lte=now)


def find(secret: str, now: datetime) -> Token | None:
    return in_force(now).select_related("account").filter(digest=_digest(secret)).first()


def managed_by(user: User) -> QuerySet[Token]:
    """One's own; for an admin, everyone's."""
    return Token.objects.all() if user.is_superuser else Token.objects.filter(account_id=user.pk)


def revoke(tokens: QuerySet[Token], now: datetime) -> int:
    return tokens.filter(revoked_at=None).update(revoked_at=now)


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so the slow hash that a password needs would only slow each request.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
