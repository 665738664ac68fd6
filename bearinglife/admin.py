"""Accounts in the admin: one field, the role, stands for Django's flags, groups and permissions."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminUserCreationForm, UserChangeForm
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest

from bearinglife.roles import Role, give_role, role_of

admin.site.unregister([User, Group])


class NewAccountForm(AdminUserCreationForm):
    role = forms.ChoiceField(choices=Role.choices, initial=Role.VIEWER, widget=forms.RadioSelect)


class AccountForm(UserChangeForm):
    role = forms.ChoiceField(choices=Role.choices, widget=forms.RadioSelect)
    editor: Any = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["role"] = role_of(self.instance) or Role.VIEWER

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        # Nobody steps down alone, so there is always an admin left.
        if self.instance == self.editor and not (data.get("role") == Role.ADMIN and data.get("is_active")):
            raise forms.ValidationError("You cannot take away your own admin role or account. Ask another admin.")
        return data


@admin.register(User)
class AccountAdmin(UserAdmin):
    form = AccountForm
    add_form = NewAccountForm
    add_fieldsets = [(None, {"fields": ["username", "email", "role", "usable_password", "password1", "password2"]})]
    fieldsets = [
        (None, {"fields": ["username", "password", "role", "is_active"]}),
        ("Person", {"fields": ["first_name", "last_name", "email", "last_login"]}),
    ]
    readonly_fields = ["last_login"]
    list_display = ["username", "first_name", "last_name", "email", "role_name", "is_active", "last_login"]
    list_filter = ["is_active", "groups"]

    @admin.display(description="Role")
    def role_name(self, user: User) -> str:
        return (role_of(user) or Role.VIEWER).value

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("groups")

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change=change, **kwargs)
        form.editor = request.user  # The class is made anew for each request.
        return form

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        give_role(form.instance, form.cleaned_data["role"])

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """An account is made inactive instead, so that its readings and changes keep their author."""
        return False
