"""Who may use each route. test_routes.py holds the service to this table, and fails on a route that is not in it."""

from dataclasses import dataclass, field

STRANGER, VIEWER, TECHNICIAN, PLANNER, ADMIN = ROLES = ("stranger", "viewer", "technician", "planner", "admin")


@dataclass(frozen=True)
class Route:
    get: str | None = VIEWER  # The lowest role that may GET it. None: it has no GET.
    write: str | None = None  # The lowest that may write through it. None: no method may change anything.
    of: str = ""  # The model whose row fills `pk`; test_routes.rows makes one. Without it the row is missing.
    args: dict = field(default_factory=dict)


def form(role, of="", **args):
    """A page that only those who may send it can open."""
    return Route(role, role, of, args)


def button(role, of="", **args):
    return Route(None, role, of, args)


def table(resource, of="", add=PLANNER, change=PLANNER, **args):
    """A resource of the API: its list, and one row."""
    return {f"api-{resource}": Route(VIEWER, add), f"api-{resource}-row": Route(VIEWER, change, of, args)}


INSTALLATION, EQUIPMENT = "fleet.Installation", "fleet.Equipment"

# By URL name; a route that has none goes by its pattern.
ROUTES = {
    # The service
    "sign-in": form(STRANGER),
    "sign-out": button(STRANGER),
    "account": form(VIEWER),
    "first-admin": Route(STRANGER),
    "healthz": Route(STRANGER),
    "health": Route(),
    "metrics": Route(),
    # Bearings and equipment
    "dashboard": Route(),
    "bearing": Route(of=INSTALLATION),
    "bearing-pdf": Route(of=INSTALLATION),
    "what-if": Route(of=INSTALLATION),
    "equipment-list": Route(),
    "equipment": Route(of=EQUIPMENT),
    "reading-add": form(TECHNICIAN, EQUIPMENT),
    "reading-correct": form(TECHNICIAN, "fleet.Reading"),
    "round": Route(VIEWER, TECHNICIAN),
    "labels": Route(),
    "floor": Route(VIEWER, TECHNICIAN, EQUIPMENT),
    # Risk and field life
    "risk": Route(),
    "field-life": Route(),
    "repeat-failures": Route(),
    "field-life-group": Route(),
    "field-life-adopt": button(PLANNER),
    "field-life-withdraw": button(PLANNER),
    # Alerts
    "alerts": Route(VIEWER, TECHNICIAN),
    "alert-answer": form(TECHNICIAN, "scheduling.Alert"),
    "deliveries": Route(),
    "deliveries-retry": button(PLANNER),
    "subscriptions": form(VIEWER),
    "subscription": form(VIEWER, "scheduling.Subscription"),
    "subscription-delete": button(VIEWER, "scheduling.Subscription"),
    "subscription-test": button(VIEWER, "scheduling.Subscription"),
    "channels": form(ADMIN),
    "channel": form(ADMIN),
    "channel-delete": button(ADMIN),
    "channel-test": button(ADMIN),
    # Work and the plan
    "work-plan": form(PLANNER, INSTALLATION),
    "replace": form(TECHNICIAN, INSTALLATION),
    "work-list": Route(),
    "work-cancel": form(PLANNER),
    "work-undo": form(TECHNICIAN),
    "designations": Route(),
    "plan": Route(),
    "parts": Route(),
    "shutdowns": Route(),
    "shutdown": Route(of="fleet.Shutdown"),
    "shutdown-add": form(PLANNER),
    "shutdown-change": form(PLANNER, "fleet.Shutdown"),
    "shutdown-delete": button(PLANNER, "fleet.Shutdown"),
    "calendar": form(VIEWER),
    "calendar-revoke": button(VIEWER),
    "calendar-feed": Route(STRANGER),
    # Import and export
    "import": form(TECHNICIAN),
    "import-job": form(TECHNICIAN),
    "import-progress": Route(TECHNICIAN),
    "import-discard": button(TECHNICIAN),
    "starter-catalogue": button(PLANNER),
    "import-templates": Route(),
    "import-template": Route(args={"name": "readings"}),
    "export": Route(),
    "export-archive": Route(),
    "export-workbook": Route(),
    "export-table": Route(args={"name": "readings"}),
    # Operating logs
    "log-import": Route(VIEWER, PLANNER),
    "log-job": form(PLANNER),
    "log-mapping-delete": button(PLANNER),
    "log": Route(VIEWER, PLANNER, EQUIPMENT),
    # The calculator
    "calculator": Route(),
    "calculator-pdf": Route(),
    "shaft-loads": Route(),
    "catalogue": Route(),
    "machine-loads": form(PLANNER),
    "save-duty-step": form(PLANNER),
    "api-calculate": button(VIEWER),
    # The API, and its tokens
    "tokens": form(VIEWER),
    "token-revoke": button(VIEWER),
    "api-root": Route(),
    "api-schema": Route(),
    "api-docs": Route(),
    **table("sites", name="Works"),
    **table("shutdowns", "fleet.Shutdown"),
    **table("bearings", designation="B"),
    **table("lubricants"),
    **table("duty-cycles", "fleet.DutyStep"),
    **table("equipment", tag="P-101"),
    **table("duty-changes"),
    **table("installations", INSTALLATION),
    **table("load-models"),
    **table("subscriptions", "scheduling.Subscription"),
    **table("runtime", add=TECHNICIAN),
    **table("readings", "fleet.Reading", add=TECHNICIAN, change=TECHNICIAN),
    "api-readings-void": button(TECHNICIAN, "fleet.Reading"),
    "api-logs": button(PLANNER),
    "api-status": Route(),
    "api-alerts": Route(),
    "api-alerts-row": Route(of="scheduling.Alert"),
    "api-alerts-acknowledge": button(TECHNICIAN, "scheduling.Alert"),
    "api-alerts-snooze": button(TECHNICIAN, "scheduling.Alert"),
    "api-alerts-take-back": button(TECHNICIAN, "scheduling.Alert"),
    **table("work"),
    "api-work-cancel": button(PLANNER),
    "api-work-complete": button(TECHNICIAN),
    "api-work-undo": button(TECHNICIAN),
    "api-replace": button(TECHNICIAN, INSTALLATION),
    # The admin's own pages
    "admin:index": Route(PLANNER),
    "admin:login": Route(PLANNER),
    "admin:logout": button(PLANNER),
    "admin:password_change": form(PLANNER),
    "admin:password_change_done": Route(PLANNER),
    "admin:autocomplete": Route(PLANNER),
    "admin:view_on_site": Route(PLANNER),
    "admin:jsi18n": Route(PLANNER),
    "admin:fleet_bearing_starter": button(PLANNER),
    "admin:fleet_equipment_copy": form(PLANNER, EQUIPMENT),
    "admin:fleet_equipment_retire": form(PLANNER, EQUIPMENT),
    "admin:fleet_reading_void": form(PLANNER, "fleet.Reading"),
    "admin:fleet_logblock_change": Route(PLANNER),
    "admin:app_list": Route(PLANNER, args={"app_label": "fleet"}),
    "admin:auth_user_password_change": form(ADMIN, "auth.User"),
    "admin/(?P<url>.*)$": Route(PLANNER),
}

# The lowest role that may use a model's list, add, change, delete and history pages in the admin.
ADMIN_MODELS = {
    "auth_user": ADMIN,
    "axes_accessattempt": ADMIN,
    "axes_accessfailurelog": ADMIN,
    "axes_accesslog": ADMIN,
    "fleet_bearing": PLANNER,
    "fleet_dutychange": PLANNER,
    "fleet_dutycycle": PLANNER,
    "fleet_equipment": PLANNER,
    "fleet_installation": PLANNER,
    "fleet_loadmodel": PLANNER,
    "fleet_logblock": PLANNER,
    "fleet_lubricant": PLANNER,
    "fleet_reading": PLANNER,
    "fleet_runtime": PLANNER,
    "fleet_shutdown": PLANNER,
    "fleet_site": PLANNER,
}

# Admin pages that are shut to every role, because the row may not be added, changed or deleted there.
SHUT = {
    "admin:auth_user_delete",
    "admin:fleet_reading_delete",
    "admin:fleet_logblock_add",
    "admin:fleet_logblock_delete",
    "admin:axes_accessattempt_add",
    "admin:axes_accessfailurelog_add",
    "admin:axes_accesslog_add",
}
