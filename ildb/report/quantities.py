"""Properties in the words and units that papers use, and numbers rounded for reading."""

import math
import re
from typing import Any, NamedTuple

from ildb.properties import CORE_UNITS, is_ambient


class Quantity(NamedTuple):
    name: str
    unit: str = ""
    factor: float = 1  # from the stored unit
    logarithmic: bool = False  # whether it spans decades

    @property
    def label(self) -> str:
        unit = f"({self.unit})" if " " in self.unit or "/" in self.unit else self.unit
        return f"{self.name} / {unit}" if unit else self.name


STATE_AXES = {"t_k": Quantity("Temperature", "K"), "p_kpa": Quantity("Pressure", "MPa", 1e-3)}

_QUANTITIES = {
    "density": Quantity("Density", "kg m⁻³"),
    "speed_of_sound": Quantity("Speed of sound", "m s⁻¹"),
    "viscosity": Quantity("Viscosity", "mPa s", 1e3, logarithmic=True),
    "kinematic_viscosity": Quantity("Kinematic viscosity", "mm² s⁻¹", 1e6, logarithmic=True),
    "surface_tension": Quantity("Surface tension", "mN m⁻¹", 1e3),
    "refractive_index": Quantity("Refractive index"),
    "heat_capacity": Quantity("Heat capacity", "J K⁻¹ mol⁻¹"),
    "electrical_conductivity": Quantity("Electrical conductivity", "S m⁻¹", logarithmic=True),
    "thermal_conductivity": Quantity("Thermal conductivity", "W m⁻¹ K⁻¹"),
    "melting_point": Quantity("Melting point", "K"),
    "thermal_expansivity": Quantity("Thermal expansivity", "10⁻⁴ K⁻¹", 1e4),
    "excess_volume": Quantity("Excess molar volume", "cm³ mol⁻¹", 1e6),
    "excess_compressibility": Quantity("Excess compressibility", "TPa⁻¹", 1e12),
    "excess_speed_of_sound": Quantity("Excess speed of sound", "m s⁻¹"),
    "molar_refraction_deviation": Quantity("Molar refraction deviation", "cm³ mol⁻¹", 1e6),
    "molar_refraction_deviation_lee2017": Quantity(
        "Lee's molar refraction deviation", "cm³ mol⁻¹", 1e6
    ),
    "refractive_index_deviation": Quantity("Refractive index deviation"),
    "refractive_index_deviation_by_volume": Quantity("Refractive index deviation, by volume"),
    "viscosity_deviation": Quantity("Viscosity deviation", "mPa s", 1e3),
    "apparent_molar_volume": Quantity("Apparent molar volume", "cm³ mol⁻¹", 1e6),
    "apparent_molar_compressibility": Quantity(
        "Apparent molar compressibility", "cm³ mol⁻¹ GPa⁻¹", 1e15
    ),
}
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def quantity(property: str, stored_unit: str | None = None) -> Quantity:
    """A property that has no customary scale here keeps its stored unit."""
    unit = "" if stored_unit in (None, "1") else str(stored_unit)
    return _QUANTITIES.get(property) or Quantity(property.replace("_", " ").capitalize(), unit)


def property_order(property: str) -> tuple[int, str]:
    core = list(CORE_UNITS)
    return (core.index(property) if property in core else len(core), property)


def one_line(text: object) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", str(text)).split())


def shortened(text: object, most: int) -> str:
    """Cut in the middle, since names of salts differ at both ends."""
    line = one_line(text)
    return line if len(line) <= most else f"{line[: most // 2]}…{line[1 - (most + 1) // 2 :]}"


def is_known(value: Any) -> bool:
    return value is not None and math.isfinite(value)


def number(value: Any, digits: int = 5) -> str:
    if not is_known(value):
        return ""
    return f"{value:.0f}" if 10**digits <= abs(value) + 0.5 < 1e9 else f"{value:.{digits}g}"


def span(low: Any, high: Any, factor: float = 1, digits: int = 4) -> str:
    ends = [number(end * factor, digits) for end in (low, high) if is_known(end)]
    return " to ".join(dict.fromkeys(ends))


def with_interval(value: Any, lower: Any, upper: Any, factor: float) -> tuple[str, str]:
    """The value and its interval, to the second digit of the interval's half width."""
    if not is_known(value):
        return "", ""
    if not (is_known(lower) and is_known(upper) and lower < value):
        return number(value * factor, 4), ""
    decimals = max(0, 1 - math.floor(math.log10((value - lower) * factor)))
    middle, low, high = (f"{x * factor:.{decimals}f}" for x in (value, lower, upper))
    return middle, f"{low} to {high}"


def state_text(t_k: Any, p_kpa: Any = None) -> str:
    """Ambient pressure goes without saying."""
    parts = [f"{number(t_k)} K"] if is_known(t_k) else []
    if is_known(p_kpa) and not is_ambient(p_kpa):
        parts.append(f"{number(p_kpa / 1000, 4)} MPa")
    return ", ".join(parts)
