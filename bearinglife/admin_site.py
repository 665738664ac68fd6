"""The admin's first page: the models by topic, in the order in which a plant is entered."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.apps import AdminConfig
from django.http import HttpRequest
from django.shortcuts import redirect

TOPICS = {
    "Machines": ["equipment", "installation"],
    "Hours": ["reading", "runtime", "logblock"],
    "Duty": ["dutycycle", "dutychange", "loadmodel"],
    "Catalogue": ["bearing", "lubricant"],
    "Sites": ["site", "shutdown"],
}
OTHERS = "Accounts"
OWN_APPS = ("fleet", "scheduling", "auth")


class Site(admin.AdminSite):
    index_title = "Admin"
    enable_nav_sidebar = False

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[dict[str, Any]]:
        models = {
            entry["object_name"].lower(): {**entry, "purpose": getattr(self._registry[entry["model"]], "purpose", "")}
            for app in super().get_app_list(request)
            if app["app_label"] in OWN_APPS
            for entry in app["models"]
        }
        topics = {topic: [models.pop(name) for name in names if name in models] for topic, names in TOPICS.items()}
        topics[OTHERS] = list(models.values())
        return [{"name": topic, "models": entries} for topic, entries in topics.items() if entries]

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> Any:
        return redirect("admin:index")

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("account")


class Config(AdminConfig):
    default_site = "bearinglife.admin_site.Site"
