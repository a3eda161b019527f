"""Derived properties. Each takes numbers or arrays, and is also a SQL macro of the same name.

Molar masses are in g/mol and everything else in SI units. What has no finite value is NaN.
"""

from ildb.derived.binaries import (
    excess_volume,
    ideal_compressibility,
    ideal_speed_of_sound,
    linear_mix,
    mixing_deviation,
    volume_fraction,
)
from ildb.derived.liquids import (
    apparent_molar_compressibility,
    apparent_molar_volume,
    dynamic_viscosity,
    isentropic_compressibility,
    molality,
    molar_refraction,
    molar_refraction_lee2017,
    molar_volume,
    speed_of_sound_from_wada,
    thermal_expansivity,
    wada_constant,
)
from ildb.derived.uncertainty import combined_uncertainty, propagate, repeat_uncertainty

__all__ = [
    "apparent_molar_compressibility",
    "apparent_molar_volume",
    "combined_uncertainty",
    "dynamic_viscosity",
    "excess_volume",
    "ideal_compressibility",
    "ideal_speed_of_sound",
    "isentropic_compressibility",
    "linear_mix",
    "mixing_deviation",
    "molality",
    "molar_refraction",
    "molar_refraction_lee2017",
    "molar_volume",
    "propagate",
    "repeat_uncertainty",
    "speed_of_sound_from_wada",
    "thermal_expansivity",
    "volume_fraction",
    "wada_constant",
]
