"""Where the parts of a shaft fall in its sketch, which is to scale along the shaft."""

from dataclasses import dataclass

from lifecalc.shaft import Drive, Shaft

LEFT, RIGHT = 50, 370


@dataclass(frozen=True, slots=True)
class Dimension:
    label: str
    start: int
    end: int
    level: int

    @property
    def middle(self) -> int:
        return (self.start + self.end) // 2


@dataclass(frozen=True, slots=True)
class Sketch:
    drive: int
    a: int
    b: int
    rotor: int
    dimensions: list[Dimension]


def sketch_of(shaft: Shaft) -> Sketch:
    coupled = shaft.drive == Drive.COUPLING
    drive_mm = -0.25 * shaft.span_mm if coupled else -shaft.overhang_mm
    places_mm = (drive_mm, 0.0, shaft.span_mm, shaft.rotor_at_mm if shaft.rotor_kg else 0.0)
    low, high = min(places_mm), max(places_mm)
    drive, a, b, rotor = (round(LEFT + (RIGHT - LEFT) * (place - low) / (high - low)) for place in places_mm)
    dimensions = [Dimension(f"b = {shaft.span_mm:g}", a, b, 172)]
    if not coupled:
        dimensions.append(Dimension(f"a = {shaft.overhang_mm:g}", drive, a, 194))
    if shaft.rotor_kg:
        dimensions.append(Dimension(f"c = {shaft.rotor_at_mm:g}", a, rotor, 216))
    return Sketch(drive, a, b, rotor, dimensions)
