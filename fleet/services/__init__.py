"""Every write to the fleet, whether from a page, the admin, the API or a file, goes through these."""

from fleet.meter import Entry
from fleet.rules.faults import Fault, Rejected, refusal
from fleet.services.changes import Author, announce, lock_machines
from fleet.services.machines import copy_machine, replace_bearing, retire
from fleet.services.readings import (
    Entered,
    add_reading,
    add_readings,
    correct_reading,
    entry_of,
    may_void,
    void_reading,
)
from fleet.services.records import Saved, default_site, delete, deletion_fault, save, save_all

__all__ = [
    "Author",
    "Entered",
    "Entry",
    "Fault",
    "Rejected",
    "Saved",
    "add_reading",
    "add_readings",
    "announce",
    "copy_machine",
    "correct_reading",
    "default_site",
    "delete",
    "deletion_fault",
    "entry_of",
    "lock_machines",
    "may_void",
    "refusal",
    "replace_bearing",
    "retire",
    "save",
    "save_all",
    "void_reading",
]
