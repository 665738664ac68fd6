"""Accounts in the admin: one field, the role, stands for Django's flags, groups and permissions."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import UserChangeForm, UserCreationForm
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest

from bearinglife.roles import Role, give_role, role_of

admin.site.unregister([User, Group])


class NewAccountForm(UserCreationForm):
    role = forms.ChoiceField(choices=Role.choices, initial=Role.VIEWER, widget=forms.RadioSelect)


class AccountForm(UserChangeForm):
    role = forms.ChoiceField(choices=Role.choices, widget=forms.RadioSelect)
    editor: Any = None
    # Django would show the hash. The page has a button to set a new password instead.
    password = None  # type: ignore[assignment]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["role"] = role_of(self.instance) or Role.VIEWER
        self.fields["is_active"].help_text = "Untick it to close the account. What it entered keeps its name."

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        # Nobody steps down alone, so there is always an admin left.
        if self.instance == self.editor and not (data.get("role") == Role.ADMIN and data.get("is_active")):
            raise forms.ValidationError("You cannot take away your own admin role or account. Ask another admin.")
        return data


class RoleFilter(admin.SimpleListFilter):
    title = parameter_name = "role"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(role.value, role.value.capitalize()) for role in Role]

    def queryset(self, request: HttpRequest, queryset: QuerySet[User]) -> QuerySet[User]:
        if self.value() is None:
            return queryset
        return queryset.filter(pk__in=[user.pk for user in queryset if role_of(user) == self.value()])


@admin.register(User)
class AccountAdmin(UserAdmin):
    purpose = "Who may sign in, and in which role."
    form = AccountForm
    add_form_template = None
    add_form = NewAccountForm
    add_fieldsets = [(None, {"fields": ["username", "email", "role", "password1", "password2"]})]
    fieldsets = [
        (None, {"fields": ["username", "role", "is_active"]}),
        ("Person", {"fields": ["first_name", "last_name", "email", "last_login"]}),
    ]
    readonly_fields = ["last_login"]
    list_display = ["username", "first_name", "last_name", "email", "role_name", "is_active", "last_login"]
    list_filter = ["is_active", RoleFilter]

    @admin.display(description="Role")
    def role_name(self, user: User) -> str:
        return (role_of(user) or Role.VIEWER).value.capitalize()

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("groups")

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change=change, **kwargs)
        form.editor = request.user  # The class is made anew for each request.
        return form

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return super().changelist_view(request, {"title": "Users", "subtitle": self.purpose})

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        return super().change_view(request, object_id, form_url, {"buttons": [("Set a new password", "../password/")]})

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        give_role(form.instance, form.cleaned_data["role"])

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """An account is made inactive instead, so that its readings and changes keep their author."""
        return False
