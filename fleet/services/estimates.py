"""Works out the loads of many machines from their power. What is assumed is written on the loads that rest on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Concat

from fleet.models import DutyChange, DutyStep, Equipment, Installation, LoadModel
from fleet.models.shafts import SHAFT_FIELDS
from fleet.services.changes import Author
from fleet.services.records import save
from fleet.services.steps import StepLoads, save_step
from lifecalc.figures import exact
from lifecalc.inputs import Kind
from lifecalc.shaft import DRIVE_NAMES, Drive, Shaft, shaft_loads

CYCLE_SUFFIX = " from power"
ASSUMABLE = ("pulley_mm", "overhang_mm", "span_mm", "rotor_kg", "rotor_at_mm", "thrust_kn")
NEAR_KEYS, FAR_KEYS = {"drive end", "de"}, {"non-drive end", "non drive end", "nde"}
OPPOSED = (Kind.TAPERED_ROLLER, Kind.ANGULAR_CONTACT_BALL)


@dataclass(frozen=True, slots=True)
class Estimate:
    """Without a step, `lacking` says why."""

    step: StepLoads | None = None
    lacking: str = ""


def without_loads() -> QuerySet[Equipment]:
    return _candidates().filter(duty_cycle=None)


def with_assumed_loads() -> QuerySet[Equipment]:
    cycles = DutyStep.objects.exclude(assumed="").values("duty_cycle")
    return Equipment.objects.filter(retired=None, duty_cycle__in=cycles)


def open_to_estimate() -> QuerySet[Equipment]:
    """Machines with no loads, and those whose loads were estimated here and have not been checked."""
    assumed = DutyStep.objects.filter(duty_cycle=OuterRef("duty_cycle")).exclude(assumed="")
    own = Q(Exists(assumed), duty_cycle__key=Concat("key", Value(CYCLE_SUFFIX)))
    return _candidates().filter(Q(duty_cycle=None) | own)


def _candidates() -> QuerySet[Equipment]:
    own = {"equipment": OuterRef("pk")}
    return Equipment.objects.filter(
        Exists(Installation.objects.filter(removed=None, **own)),
        ~Exists(DutyChange.objects.filter(**own)),
        ~Exists(LoadModel.objects.filter(**own)),
        retired=None,
    )


def estimate(
    machine: Equipment, fitted: Sequence[Installation], assumptions: Mapping[str, float], *, checked: bool = False
) -> Estimate:
    """`assumptions` fill the blanks of a belt, chain or gear drive. On a coupling they would be the whole load."""
    if any(row.position_key not in NEAR_KEYS | FAR_KEYS or row.bearing.kind in OPPOSED for row in fitted):
        return Estimate(lacking="Its bearings are not a plain drive end and non-drive end: work it out alone.")
    figures = {name: value for name in SHAFT_FIELDS if (value := getattr(machine, name)) not in (None, "")}
    coupled = machine.drive == Drive.COUPLING
    assumed = {} if coupled else {name: value for name, value in assumptions.items() if name not in figures}
    figures |= assumed
    unused = {"pulley_mm", "overhang_mm"} if coupled else set()
    unused |= {"rotor_at_mm"} if figures.get("rotor_kg") == 0 else set()
    if missing := [name for name in SHAFT_FIELDS if name not in figures and name not in unused]:
        reason = "On a coupling, the power says nothing of the load. " if coupled else ""
        return Estimate(lacking=f"{reason}Needs: {', '.join(_label(name)[0] for name in missing)}.")
    if checked and assumed:
        return Estimate(lacking="To mark it as checked, give it figures of its own in every blank.")
    loads = shaft_loads(_shaft(figures))
    by_position = {row.position: loads.a if row.position_key in NEAR_KEYS else loads.b for row in fitted}
    if not all(load.radial_kn or load.axial_kn for load in by_position.values()):
        return Estimate(lacking="These figures leave a bearing with no load, and so it would never age.")
    note = "" if checked else _note(figures, assumed)
    return Estimate(StepLoads("Full load", 100, figures["rpm"], by_position, assumed=note))


@transaction.atomic
def save_estimate(machine: Equipment, step: StepLoads | None, *, author: Author) -> None:
    """The machine's own figures are kept even where they do not yet give a load."""
    save(machine, author=author)
    if step:
        again = machine.duty_cycle_id is not None
        save_step(machine.tag + CYCLE_SUFFIX, step, machine=machine, corrects_past=again, author=author)


def _shaft(figures: Mapping[str, float]) -> Shaft:
    drive, pulley_mm = Drive(str(figures["drive"])), figures.get("pulley_mm")
    return Shaft(
        figures["power_kw"],
        figures["rpm"],
        drive,
        figures["span_mm"],
        overhang_mm=figures.get("overhang_mm", 0.0),
        rotor_at_mm=figures.get("rotor_at_mm", 0.0),
        rotor_kg=figures["rotor_kg"],
        pitch_diameter_mm=pulley_mm,
        thrust_kn=figures["thrust_kn"],
    )


def _note(figures: Mapping[str, float], assumed: Mapping[str, float]) -> str:
    drive = Drive(str(figures["drive"]))
    parts = [f"{exact(figures['power_kw'])} kW all the time", f"drive: {DRIVE_NAMES[drive]}"]
    parts += [f"{_label(name)[0]} {exact(value)} {_label(name)[1]}" for name, value in assumed.items()]
    parts += ["thrust taken at the non-drive end"] if figures["thrust_kn"] else []
    return "; ".join([*parts, "no hydraulic side force, unbalance or shocks"])


def _label(name: str) -> tuple[str, str]:
    """A figure's name in words, and its unit."""
    words, _, unit = str(Equipment._meta.get_field(name).verbose_name).partition(" (")  # type: ignore[union-attr]
    return words, unit.rstrip(")")
