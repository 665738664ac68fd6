"""Every write to replacement work, whether from a page or the API, goes through these.

They raise `fleet.services.Rejected`. The caller checks `add_work`, `change_work` or `complete_work` first.
"""

from scheduling.work.completing import complete_work
from scheduling.work.planning import Booking, cancel_work, change_work, plan_work
from scheduling.work.report import Report, meter_machine
from scheduling.work.undoing import NOT_YOURS, may_undo, undo_obstacle, undo_work

__all__ = [
    "NOT_YOURS",
    "Booking",
    "Report",
    "cancel_work",
    "change_work",
    "complete_work",
    "may_undo",
    "meter_machine",
    "plan_work",
    "undo_obstacle",
    "undo_work",
]
