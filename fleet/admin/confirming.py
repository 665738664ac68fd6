"""The buttons, actions and confirmation page of an admin's operations."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse

from fleet import services
from fleet.admin.operations import Delete, Operation
from fleet.forms import author_of, show_refusal


class ConfirmsOperations(admin.ModelAdmin):
    """Deleting is one of them: Django's own pages would load every related row, and go round the services."""

    operations: Sequence[type[Operation]] = (Delete,)

    def get_urls(self) -> list[URLPattern]:
        own = [
            path(
                f"<path:object_id>/{operation.name}/",
                self.admin_site.admin_view(partial(self._on_row, operation)),
                name=self._url_name(operation.name),
            )
            for operation in self.operations
            if operation is not Delete
        ]
        return own + super().get_urls()

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        return {
            (name := f"{operation.name}_selected"): (partial(_on_list, operation), name, f"{operation.verb}…")
            for operation in self.operations
            if self._allows(operation, request)
        }

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        return self._on_row(Delete, request, object_id)

    def buttons(self, request: HttpRequest, row: Any) -> list[tuple[str, str]]:
        """The label and address of each thing that can be done with a stored row, besides saving and deleting."""
        return [
            (operation.verb, reverse(f"admin:{self._url_name(operation.name)}", args=[row.pk]))
            for operation in self.operations
            if operation is not Delete and self._allows(operation, request, row)
        ]

    def confirm(
        self, operation: type[Operation], request: HttpRequest, rows: Sequence[Any], *, from_list: bool
    ) -> HttpResponse:
        form = operation(request.POST if "post" in request.POST else None, rows)
        list_url = request.get_full_path() if from_list else reverse(f"admin:{self._url_name('changelist')}")
        obstacles = form.obstacles()
        if not obstacles and form.is_valid():
            try:
                with transaction.atomic():
                    done = form.perform(author_of(request))
            except services.Rejected as error:
                show_refusal(form, error)
            else:
                messages.success(request, done)
                return redirect(form.next_url or list_url)
        context = {
            **self.admin_site.each_context(request),
            "title": f"{'Cannot ' + form.verb.lower() if obstacles else form.verb} {form.subject}",
            "opts": self.opts,
            "form": form,
            "obstacles": obstacles,
            "back": list_url if from_list else reverse(f"admin:{self._url_name('change')}", args=[rows[0].pk]),
        }
        return TemplateResponse(request, "admin/fleet/confirm.html", context)

    def _on_row(self, operation: type[Operation], request: HttpRequest, object_id: str) -> HttpResponse:
        row = self.get_object(request, object_id)
        if not self._allows(operation, request, row):
            raise PermissionDenied
        if row is None:
            raise Http404
        return self.confirm(operation, request, [row], from_list=False)

    def _allows(self, operation: type[Operation], request: HttpRequest, row: Any = None) -> bool:
        if operation.permission == "add":
            return self.has_add_permission(request)
        return getattr(self, f"has_{operation.permission}_permission")(request, row)

    def _url_name(self, view: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{view}"


def _on_list(
    operation: type[Operation], model_admin: ConfirmsOperations, request: HttpRequest, selected: QuerySet[Any]
) -> HttpResponse | None:
    rows = list(selected[: operation.most_rows + 1])
    if 0 < len(rows) <= operation.most_rows:
        return model_admin.confirm(operation, request, rows, from_list=True)
    if rows:
        messages.error(request, f"Select no more than {operation.most_rows} to {operation.verb.lower()} at a time.")
    else:
        messages.error(request, "What you selected is no longer in this list.")
    return None
