"""A change to how a bearing runs, and the single changes that are worth comparing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lifecalc.inputs import Bearing, Cleanliness, Lubricant, Setup, Step
from lifecalc.iso281.viscosity import ISO_GRADES, viscosity_100_at_vi_95


@dataclass(frozen=True, slots=True)
class Change:
    """Whatever is left at its default stays as it is."""

    label: str = ""
    load_scale: float = 1.0
    speed_scale: float = 1.0
    warmer_c: float = 0.0
    lubricant: Lubricant | None = None
    cleanliness: Cleanliness | None = None
    bearing: Bearing | None = None

    def applied(self, setup: Setup, steps: Sequence[Step]) -> tuple[Setup, list[Step]]:
        setup = replace(setup, bearing=self.bearing or setup.bearing, lubricant=self.lubricant or setup.lubricant)
        if self.cleanliness:
            setup = replace(setup, cleanliness=self.cleanliness, ec=None)
        return setup, [self._step(step) for step in steps]

    def _step(self, step: Step) -> Step:
        return replace(
            step,
            rpm=step.rpm * self.speed_scale,
            radial_kn=step.radial_kn * self.load_scale,
            axial_kn=step.axial_kn * self.load_scale,
            equivalent_kn=step.equivalent_kn and step.equivalent_kn * self.load_scale,
            temperature_c=None if step.temperature_c is None else step.temperature_c + self.warmer_c,
        )


def modest_changes(setup: Setup) -> Iterator[Change]:
    """One notch in each direction that a plant can usually manage."""
    yield Change("10 % less load", load_scale=0.9)
    yield Change("10 % less speed", speed_scale=0.9)
    yield Change("10 °C cooler", warmer_c=-10)
    if (lubricant := setup.lubricant) and (thicker := _next_grade(lubricant)):
        yield Change(f"The next thicker oil, VG {thicker.viscosity_40:g}", lubricant=thicker)
    levels = list(Cleanliness)
    # "Extreme" is a laboratory's cleanliness, and no plant's.
    if setup.ec is None and setup.cleanliness and (index := levels.index(setup.cleanliness)) > 1:
        yield Change(f"One level cleaner: {levels[index - 1].replace('_', ' ')}", cleanliness=levels[index - 1])


def _next_grade(lubricant: Lubricant) -> Lubricant | None:
    """Of the same kind of oil: as far above the usual viscosity at 100 °C as the present one is."""
    grade = next((grade for grade in ISO_GRADES if grade > lubricant.viscosity_40 * 1.1), None)
    if grade is None:
        return None
    scale = viscosity_100_at_vi_95(grade) / viscosity_100_at_vi_95(lubricant.viscosity_40)
    return Lubricant(grade, lubricant.viscosity_100 and lubricant.viscosity_100 * scale, lubricant.ep)
