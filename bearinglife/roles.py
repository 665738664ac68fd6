"""The four roles. Each is a group of Django permissions, so that the lower floors know only permissions."""

from typing import Any

from django.apps import AppConfig
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission, User
from django.db import models, transaction

APPS = ("fleet", "scheduling")
# A channel's address is a secret, and makes the service call other systems.
ADMINS_ONLY = ("channel", "historicalchannel")
TECHNICIANS = {"fleet.add_reading", "fleet.add_runtime", "scheduling.complete_work", "scheduling.change_alert"}


class Role(models.TextChoices):
    VIEWER = "viewer", "Viewer: reads everything"
    TECHNICIAN = "technician", "Technician: also enters readings, acknowledges alerts and completes work"
    PLANNER = "planner", "Planner: also changes the plant's data, imports and plans"
    ADMIN = "admin", "Admin: also manages accounts and channels"


@transaction.atomic
def give_role(user: User, role: str) -> None:
    """Make this the saved user's only role."""
    role = Role(role)
    user.is_superuser = role == Role.ADMIN
    user.is_staff = role in (Role.PLANNER, Role.ADMIN)
    user.save(update_fields=["is_superuser", "is_staff"])
    user.groups.remove(*Group.objects.filter(name__in=Role.values))
    user.groups.add(Group.objects.get(name=role.value))


def role_of(user: User) -> Role | None:
    if user.is_superuser:
        return Role.ADMIN
    names = {group.name for group in user.groups.all()}
    return next((role for role in reversed(Role) if role.value in names), None)


def an_admin_can_sign_in() -> bool:
    return any(user.has_usable_password() for user in User.objects.filter(is_superuser=True, is_active=True))


def on_migrated(*, app_config: AppConfig, using: str, **options: Any) -> None:
    """Keep the groups in step with the models of this release."""
    if app_config.label not in APPS or not _has_groups(options.get("apps")):
        return
    # Django's own receiver, which makes the permissions, runs after this one.
    create_permissions(app_config, using=using, **options)
    permissions = Permission.objects.filter(content_type__app_label__in=APPS).select_related("content_type")
    for role in Role:
        group, _ = Group.objects.get_or_create(name=role.value)
        group.permissions.set([permission for permission in permissions if _grants(role, permission)])


def _has_groups(migrated_apps: Any) -> bool:
    return migrated_apps is None or "group" in migrated_apps.all_models.get("auth", {})


def _grants(role: Role, permission: Permission) -> bool:
    if permission.content_type.model in ADMINS_ONLY:
        return role == Role.ADMIN
    if role in (Role.PLANNER, Role.ADMIN) or permission.codename.startswith("view_"):
        return True
    return role == Role.TECHNICIAN and f"{permission.content_type.app_label}.{permission.codename}" in TECHNICIANS
