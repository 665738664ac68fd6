"""The page on which people make, see and revoke API tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from bearinglife.api import tokens
from bearinglife.roles import Role
from fleet.forms import author_of, show_refusal


class TokenForm(forms.Form):
    label = forms.CharField(label="What it is for", max_length=100, help_text="Such as “Historian”.")
    role = forms.ChoiceField(initial=Role.VIEWER, widget=forms.RadioSelect, help_text="Give it no more than it needs.")
    days = forms.IntegerField(
        label="Ends after (days)", required=False, min_value=1, max_value=tokens.MOST_DAYS, help_text="Blank: never."
    )

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data)
        self.fields["role"].choices = [(role.value, role.label) for role in tokens.roles_within(user)]  # type: ignore[attr-defined]


@never_cache
def token_list(request: HttpRequest) -> HttpResponse:
    user, now, secret = author_of(request), timezone.now(), None
    form = TokenForm(request.POST if request.method == "POST" else None, user)
    if form.is_valid():
        try:
            secret = tokens.issue(user, **form.cleaned_data, now=now)
            form = TokenForm(None, user)
        except ValidationError as error:
            show_refusal(form, error)
    rows = (tokens.managed_by(user) & tokens.in_force(now)).select_related("account").order_by("-pk")
    return render(request, "api/tokens.html", {"form": form, "secret": secret, "tokens": rows})


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    own = tokens.managed_by(author_of(request))
    token = get_object_or_404(own, pk=pk)
    tokens.revoke(own.filter(pk=pk), timezone.now())
    messages.success(request, f"The token {token} is revoked.")
    return redirect("tokens")
