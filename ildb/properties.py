"""The properties that ildb knows by name, and the units in which they are stored."""

from ildb.errors import InputError

AMBIENT_P_KPA = 101.325
AMBIENT_RANGE_KPA = (90.0, 110.0)  # as in the macro is_ambient
ROOM_T_K = 298.15

# Each unit is spelled as the documentation spells it.
CORE_UNITS = {
    "density": "kg/m3",
    "speed_of_sound": "m/s",
    "viscosity": "Pa s",
    "kinematic_viscosity": "m2/s",
    "surface_tension": "N/m",
    "refractive_index": "1",
    "heat_capacity": "J/(K mol)",
    "electrical_conductivity": "S/m",
    "thermal_conductivity": "W/(m K)",
    "melting_point": "K",
}

# Stored as reported; `pure` and `mixtures` show them as density or heat capacity.
CONVERTIBLE_UNITS = {
    "molar_volume": "m3/mol",
    "specific_volume": "m3/kg",
    "molar_density": "mol/m3",
    "specific_heat_capacity": "J/(K kg)",
}

UNITS = CORE_UNITS | CONVERTIBLE_UNITS

# A value of these means nothing without its temperature.
STATE_PROPERTIES = frozenset(UNITS) - {"melting_point"}


def is_ambient(p_kpa: float) -> bool:
    return AMBIENT_RANGE_KPA[0] <= p_kpa <= AMBIENT_RANGE_KPA[1]


def property_name(text: str, known: list[str]) -> str:
    """The one of `known` that a user means by, say, "Speed of sound"."""
    name = "_".join(text.lower().replace("-", " ").split())
    if name not in known:
        raise InputError(f"unknown property {text!r}; choose from {', '.join(known)}")
    return name
