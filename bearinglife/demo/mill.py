"""What the made-up paper mill consists of."""

from dataclasses import dataclass

SITE = "Made-up paper mill"
ZONE = "Europe/Berlin"

# Name, kind, viscosity at 40 °C and at 100 °C, EP additives.
LUBRICANTS = [
    ("Lithium grease 100", "grease", 100, 11, False),
    ("Heavy grease 220 EP", "grease", 220, 18, True),
    ("Turbine oil VG 68", "oil", 68, 8.7, False),
    ("Gear oil VG 220", "oil", 220, 19, True),
]


@dataclass(frozen=True)
class Position:
    """The loads are those at full load. `speed_ratio` is this shaft's speed over the machine's."""

    name: str
    designation: str
    radial_kn: float
    axial_kn: float = 0.0
    arrangement: str = "single"
    speed_ratio: float = 1.0


@dataclass(frozen=True)
class Design:
    """`steps` are name, share, speed, fraction of the full load, and temperature.

    `field_b10` is the fraction of their rated life that nine in ten of its bearings really reach.
    """

    duty_cycle: str
    machine_class: str
    lubricant: str
    cleanliness: str
    steps: list[tuple[str, float, float, float, float]]
    positions: list[Position]
    field_b10: float = 1.0
    failure_modes: tuple[str, ...] = ("subsurface_fatigue", "surface_fatigue")


PUMP = Design(
    "Process pump",
    "continuous",
    "Turbine oil VG 68",
    "typical",
    [("Normal flow", 70, 1480, 0.8, 62), ("Peak flow", 20, 1480, 1.0, 70), ("Throttled", 10, 1480, 0.9, 74)],
    [Position("Drive end", "7312 BECBP", 5, 16, "pair"), Position("Impeller end", "NU 312 ECP", 19)],
)
WATER_PUMP = Design(
    "Water pump",
    "continuous",
    "Lithium grease 100",
    "typical",
    [("Summer", 45, 2950, 1.0, 72), ("Winter", 55, 2950, 0.85, 60)],
    [Position("Drive end", "6312", 3.6, 2.9), Position("Impeller end", "6309", 4.0)],
)
FAN = Design(
    "Belt-driven fan",
    "continuous",
    "Lithium grease 100",
    "typical",
    [("Full speed", 35, 1450, 1.0, 75), ("Reduced", 50, 1100, 0.85, 65), ("Night", 15, 700, 0.75, 55)],
    [Position("Belt side", "22212 E", 15, 1.5), Position("Fan side", "6313", 9.4)],
)
CONVEYOR = Design(
    "Chip conveyor",
    "eight_hours",
    "Heavy grease 220 EP",
    "typical",
    [("Loaded", 75, 95, 1.0, 40), ("Empty", 25, 95, 0.45, 35)],
    [Position("Head pulley", "22216 E", 53, 3), Position("Tail pulley", "22213 E", 48)],
    field_b10=0.4,
    failure_modes=("abrasive_wear", "abrasive_wear", "surface_fatigue", "moisture_corrosion", "subsurface_fatigue"),
)
GEARBOX = Design(
    "Pulper gearbox",
    "continuous",
    "Gear oil VG 220",
    "typical",
    [("Slushing", 60, 1480, 0.8, 70), ("Bale drop", 15, 1480, 1.0, 78), ("Emptying", 25, 1480, 0.5, 65)],
    [
        Position("Input shaft", "32212", 17, 9),
        Position("Intermediate shaft", "NU 313 ECP", 36, speed_ratio=0.35),
        Position("Output shaft", "22222 E", 85, 8, speed_ratio=0.1),
    ],
)
MOTOR = Design(
    "Pulper motor",
    "continuous",
    "Lithium grease 100",
    "slight",
    [("Running", 100, 1480, 1.0, 80)],
    [Position("Drive end", "6316", 12.5), Position("Non-drive end", "6313", 5.5)],
)


@dataclass(frozen=True)
class Machine:
    """`used_percent` is about how much life each position's bearing has used today."""

    tag: str
    name: str
    area: str
    design: Design
    hours_per_day: float
    criticality: str
    used_percent: tuple[float, ...]
    unread_days: int = 3
    seasonal: float = 0.0  # How much more it runs in July than on average.
    hours_from: str = ""


AREAS = {"WOOD": "Wood yard", "STOCK": "Stock preparation", "PM1": "Paper machine 1", "UTIL": "Utilities"}
MACHINES = [
    Machine("C-101", "Chip conveyor 1", "WOOD", CONVEYOR, 17, "high", (97.4, 26)),
    Machine("C-102", "Chip conveyor 2", "WOOD", CONVEYOR, 16, "high", (63, 21)),
    Machine("C-103", "Bark conveyor", "WOOD", CONVEYOR, 15, "medium", (22, 12)),
    Machine("C-104", "Reclaim conveyor", "WOOD", CONVEYOR, 18, "medium", (55, 8), unread_days=71),
    Machine("M-201", "Pulper motor", "STOCK", MOTOR, 20, "critical", (68, 6)),
    Machine("G-201", "Pulper gearbox", "STOCK", GEARBOX, 20, "critical", (99, 87, 46), hours_from="M-201"),
    Machine("P-202", "Stock pump A", "STOCK", PUMP, 21, "high", (104, 76)),
    Machine("P-203", "Stock pump B", "STOCK", PUMP, 3, "medium", (18, 14)),
    Machine("P-204", "Refiner feed pump", "STOCK", PUMP, 20, "high", (90, 52)),
    Machine("P-301", "Headbox pump", "PM1", PUMP, 22.5, "critical", (81, 61)),
    Machine("P-302", "White water pump", "PM1", WATER_PUMP, 22, "high", (35, 93)),
    Machine("F-303", "Dryer hood exhaust fan", "PM1", FAN, 22, "high", (71, 48)),
    Machine("F-304", "Dryer hood supply fan", "PM1", FAN, 22, "medium", (101.5, 30)),
    Machine("P-401", "Cooling water pump", "UTIL", WATER_PUMP, 14, "medium", (86, 58), seasonal=0.5),
    Machine("P-402", "Boiler feed pump", "UTIL", WATER_PUMP, 19, "critical", (12, 78)),
    Machine("F-403", "Boiler draught fan", "UTIL", FAN, 21, "critical", (95, 66)),
    Machine("F-404", "Cooling tower fan", "UTIL", FAN, 11, "low", (44, 27), unread_days=52, seasonal=0.7),
    Machine("P-405", "Old raw water pump", "UTIL", WATER_PUMP, 12, "low", (88, 74), unread_days=200),
]
LOGGED = "F-303"
TRIMMED = "P-402"
RETIRED = "P-405"
