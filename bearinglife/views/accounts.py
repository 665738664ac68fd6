"""Signing in, changing one's password, and making the first admin."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache

from bearinglife.roles import Role, an_admin_can_sign_in, give_role, role_of

PASSWORD_HELP = "At least 10 characters; not a common password, all digits, or like the user name."


class SignIn(auth.LoginView):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs, no_admin=not an_admin_can_sign_in())


class ChangePassword(SuccessMessageMixin, auth.PasswordChangeView):
    template_name = "registration/account.html"
    success_url = reverse_lazy("account")
    success_message = "Your password is changed, and your other devices are signed out."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        form = context["form"]
        form.fields["new_password1"].help_text = PASSWORD_HELP
        form.fields["old_password"].widget.attrs.pop("autofocus", None)
        return {**context, "role": role_of(form.user) or Role.VIEWER}


class FirstAdminForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username", "email"]
        help_texts = {"username": "Letters, digits and @ . + - _"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = PASSWORD_HELP


@login_not_required
@never_cache
def first_admin(request: HttpRequest) -> HttpResponse:
    """Open to whoever can read the console of `serve`, until there is an admin."""
    if an_admin_can_sign_in():
        messages.info(request, "The first admin account has been made already.")
        return redirect("sign-in")
    token = settings.FIRST_ADMIN_TOKEN
    if not (token and constant_time_compare(request.GET.get("token", ""), token)):
        return render(request, "registration/first_admin.html", status=403)
    form = FirstAdminForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "registration/first_admin.html", {"form": form})
    with transaction.atomic():
        user = form.save()
        give_role(user, Role.ADMIN)
    settings.FIRST_ADMIN_TOKEN = ""
    login(request, user)
    return redirect(settings.LOGIN_REDIRECT_URL)
