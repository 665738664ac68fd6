"""Who is calling, and how often they may."""

import time
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.core.cache import cache
from django.utils import timezone
from rest_framework import authentication, throttling
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from bearinglife.api import tokens
from bearinglife.models import Bearer, Token

if TYPE_CHECKING:
    from rest_framework.views import APIView

WINDOW_SECONDS = 60


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[Bearer, Any]:
        if not (token := tokens.find(key, timezone.now())):
            raise AuthenticationFailed("This token is unknown, revoked or expired, or its account is closed.")
        token.account.token_role = token.role
        return token.account, token


class RateLimit(throttling.BaseThrottle):
    """One count for each token and minute. DRF's own keeps every request's time, which is slow at thousands."""

    def allow_request(self, request: Request, view: "APIView") -> bool:
        if not settings.API_REQUESTS_PER_MINUTE:
            return True
        caller = request.auth.digest if isinstance(request.auth, Token) else request.user.pk
        key = f"api-rate:{caller}:{int(time.time() // WINDOW_SECONDS)}"
        cache.add(key, 0, 2 * WINDOW_SECONDS)
        return cache.incr(key) <= settings.API_REQUESTS_PER_MINUTE

    def wait(self) -> float:
        return WINDOW_SECONDS - time.time() % WINDOW_SECONDS
