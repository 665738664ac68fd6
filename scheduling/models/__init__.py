from scheduling.models.alerts import Alert, Level, Resolution
from scheduling.models.assessments import IN_SERVICE, Assessment, Heartbeat, MachineState, Status
from scheduling.models.audiences import Audience, Channel, Digest, Subscription
from scheduling.models.calibration import Calibration, Group
from scheduling.models.deliveries import Delivery, Outcome, Topic
from scheduling.models.feeds import CalendarFeed
from scheduling.models.work import Work, WorkState

__all__ = [
    "IN_SERVICE",
    "Alert",
    "Assessment",
    "Audience",
    "CalendarFeed",
    "Calibration",
    "Channel",
    "Delivery",
    "Digest",
    "Group",
    "Heartbeat",
    "Level",
    "MachineState",
    "Outcome",
    "Resolution",
    "Status",
    "Subscription",
    "Topic",
    "Work",
    "WorkState",
]
