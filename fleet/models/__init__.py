from fleet.models.catalogue import Bearing, Lubricant
from fleet.models.duty import DutyChange, DutyCycle, DutyStep, LoadModel
from fleet.models.equipment import Equipment
from fleet.models.hours import Event, Reading, Runtime
from fleet.models.imports import ImportFile, ImportJob
from fleet.models.installations import FailureMode, Installation, Reason
from fleet.models.logs import LogBlock, LogChange, LogMapping
from fleet.models.record import Record
from fleet.models.sites import Shutdown, Site

__all__ = [
    "Bearing",
    "DutyChange",
    "DutyCycle",
    "DutyStep",
    "Equipment",
    "Event",
    "FailureMode",
    "ImportFile",
    "ImportJob",
    "Installation",
    "LoadModel",
    "LogBlock",
    "LogChange",
    "LogMapping",
    "Lubricant",
    "Reading",
    "Reason",
    "Record",
    "Runtime",
    "Shutdown",
    "Site",
]
