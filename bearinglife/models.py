"""API tokens. Only a token's hash is stored, and it has a role of its own."""

from functools import cached_property
from typing import Any

from django.contrib.auth.models import Permission, User
from django.db import models


class Bearer(User):
    """An account as one token lets it act: what both the account and the token's role may do."""

    token_role = ""

    class Meta:
        proxy = True
        default_permissions = ()

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        return perm in self._ceiling and super().has_perm(perm, obj)

    @cached_property
    def _ceiling(self) -> set[str]:
        granted = Permission.objects.filter(group__name=self.token_role)
        return {f"{app}.{name}" for app, name in granted.values_list("content_type__app_label", "codename")}


class Token(models.Model):
    account = models.ForeignKey(Bearer, models.CASCADE, related_name="+")
    role = models.CharField(max_length=10)
    label = models.CharField(max_length=100, blank=True)
    start = models.CharField(max_length=12, help_text="Its first characters, to tell it from others.")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField()
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.start}…"
