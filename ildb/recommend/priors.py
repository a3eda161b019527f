"""What is expected of a property before a liquid's own data are seen. All is in ln(value)."""

from typing import NamedTuple


class Prior(NamedTuple):
    """Slopes are per unit of the coordinates in curves.py, as (mean, standard deviation)."""

    lab_scatter: float  # the mean size of a lab's offset from the truth
    noise: float  # the scale of a point's deviation from its own series
    t_slope: tuple[float, float] = (0.0, 1.0)
    p_slope: tuple[float, float] = (0.0, 1.0)
    lab_tilt: float = 0.05  # the scale of a lab's error in a slope, over that slope's deviation
    vogel: bool = False  # whether the property is linear in 1/(T - T0) rather than in T


_VISCOSITY = Prior(0.075, 0.008, (-4.7, 3.0), (2.4, 1.5), 0.04, vogel=True)

# The scatters are those at which benchmarks/recommended.py finds 90 % of new sources inside.
PRIORS = {
    "density": Prior(0.0035, 0.0001, (-0.062, 0.025), (0.09, 0.05)),
    "speed_of_sound": Prior(0.0035, 0.0003, (-0.17, 0.08), (0.35, 0.2)),
    "viscosity": _VISCOSITY,
    "kinematic_viscosity": _VISCOSITY,
    "surface_tension": Prior(0.024, 0.003, (-0.16, 0.2), (0.0, 1.0), 0.1),
    "refractive_index": Prior(0.0009, 0.00007, (-0.02, 0.012), (0.03, 0.03)),
    "heat_capacity": Prior(0.022, 0.003, (0.12, 0.2), (0.0, 0.1), 0.07),
    "electrical_conductivity": Prior(0.09, 0.01, (4.2, 3.0), (-2.0, 1.5), 0.05, vogel=True),
    "thermal_conductivity": Prior(0.025, 0.004, (-0.04, 0.15), (0.3, 0.3), 0.1),
    "melting_point": Prior(0.005, 0.004),
}
