"""How each property of a liquid depends on T and p, before its own data are seen."""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from ildb.properties import AMBIENT_P_KPA, ROOM_T_K

OTHER = "other"
OTHER_LIQUIDS_BEND = 4  # water and other solvents curve more than ionic liquids do

_TAIT_KPA = 200e3
_VOGEL_K = 140.0

# The powers of T and p in a curve, each with its likely size as a share of the slope's deviation.
_ISOBARIC = ((1, 0, 1.0), (2, 0, 0.4), (3, 0, 0.15), (4, 0, 0.04))
_PRESSURE = ((0, 1, 1.0), (0, 2, 0.6), (0, 3, 0.4), (1, 1, 0.8), (2, 1, 0.3), (1, 2, 0.4))


class Behaviour(NamedTuple):
    """Slopes of ln(value), as (mean, standard deviation) over ionic liquids.

    They are per 100 K at 298.15 K, and per unit of ln(1 + p / 200 MPa).
    """

    t_slope: tuple[float, float]
    p_slope: tuple[float, float]
    t_sign: int = 0  # that of the slope, where it has no exception among ionic liquids
    p_sign: int = 0
    # If it is nearly linear in 1 / (T - T0): its usual value in a room, and its limit when hot.
    vogel: tuple[float, float] | None = None

    def coordinates(self, t_k: ndarray, p_kpa: ndarray) -> tuple[ndarray, ndarray]:
        """T and p on the scales of the slopes, both 0 in a room."""
        t = (np.clip(t_k, 0, 2000) - ROOM_T_K) / 100
        if self.vogel:
            t = np.maximum(t, -1.3)
            t = t / (1 + 100 * t / (ROOM_T_K - _VOGEL_K))
        return t, np.log((_TAIT_KPA + np.clip(p_kpa, 0, 1e7)) / (_TAIT_KPA + AMBIENT_P_KPA))

    def usual(self, t: ndarray, p: ndarray) -> ndarray:
        return self.t_slope[0] * t + self.p_slope[0] * p

    def steepening(self, level: ndarray) -> ndarray:
        """How many times the usual slope in T a liquid has, given its ln(value) in a room."""
        if not self.vogel:
            return np.ones_like(level)
        usual, hot = np.log(self.vogel)
        return np.fmax((level - hot) / (usual - hot), 1)

    def terms(self, t: ndarray, p: ndarray | None) -> ndarray:
        """The terms of a departure from `usual`, scaled so that each coefficient is about 0 ± 1."""
        columns = [self.t_slope[1] * size * t**i for i, _, size in _ISOBARIC]
        if p is not None:
            columns += [self.p_slope[1] * size * t**i * p**j for i, j, size in _PRESSURE]
        return np.stack(columns, axis=-1)


_VISCOSITY = Behaviour((-5.0, 2.0), (2.4, 1.2), -1, 1, vogel=(0.1, 1.5e-4))

BEHAVIOURS = {
    "density": Behaviour((-0.062, 0.015), (0.09, 0.03), -1, 1),
    "speed_of_sound": Behaviour((-0.17, 0.07), (0.35, 0.15), -1, 1),
    "viscosity": _VISCOSITY,
    "kinematic_viscosity": _VISCOSITY._replace(vogel=(8e-5, 1.2e-7)),
    "surface_tension": Behaviour((-0.16, 0.15), (0.0, 2.0), -1),
    "refractive_index": Behaviour((-0.02, 0.008), (0.03, 0.02), -1, 1),
    "heat_capacity": Behaviour((0.12, 0.15), (0.0, 0.1)),
    "electrical_conductivity": Behaviour((4.4, 2.0), (-2.0, 1.2), 1, -1, vogel=(0.2, 70)),
    "thermal_conductivity": Behaviour((-0.04, 0.12), (0.3, 0.2)),
    "melting_point": Behaviour((0.0, 0.0), (0.0, 0.0)),
    OTHER: Behaviour((0.0, 5.0), (0.0, 50.0)),
}


def kind_of(property: str) -> str:
    """The property whose behaviour and settings apply to this one."""
    if property.startswith("refractive_index_other"):
        return "refractive_index"
    return property if property in BEHAVIOURS else OTHER
