from scheduling.models.alerts import Alert, Level, Resolution
from scheduling.models.assessments import IN_SERVICE, Assessment, Heartbeat, MachineState, Status
from scheduling.models.calibration import Calibration, Group

__all__ = [
    "IN_SERVICE",
    "Alert",
    "Assessment",
    "Calibration",
    "Group",
    "Heartbeat",
    "Level",
    "MachineState",
    "Resolution",
    "Status",
]
