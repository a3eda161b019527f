"""Values that no liquid has, and the slips of unit that explain them."""

import math

import numpy as np
from numpy import ndarray

from ildb.curate.findings import Findings, gap
from ildb.curate.points import Points

_POWERS = (-9, -6, -4, -3, -2, -1, 1, 2, 3, 4, 6, 9)
_CELSIUS_K = 273.15
_CALORIE_J = 4.184

# What a factor most often means, by the power of ten that mends the value.
_USUAL_SLIPS = {
    ("density", 3): "g/cm3 taken for kg/m3",
    ("density", -3): "kg/m3 taken for g/cm3",
    ("viscosity", -3): "mPa s taken for Pa s",
    ("viscosity", 3): "Pa s taken for mPa s",
    ("kinematic_viscosity", -6): "mm2/s taken for m2/s",
    ("surface_tension", -3): "mN/m taken for N/m",
    ("surface_tension", 3): "N/m taken for mN/m",
    ("speed_of_sound", 3): "km/s taken for m/s",
    ("electrical_conductivity", -1): "mS/cm taken for S/m",
    ("electrical_conductivity", -3): "mS/m taken for S/m",
    ("electrical_conductivity", 2): "S/cm taken for S/m",
    ("thermal_conductivity", -3): "mW taken for W",
}


def flag_out_of_bounds(points: Points, findings: Findings) -> None:
    settings = points.settings
    low, high = settings.of(points.kind, "min"), settings.of(points.kind, "max")
    t_low_k, t_high_k = settings["state.t_min_k"], settings["state.t_max_k"]
    bad_value = (points.value < low) | (points.value > high)
    bad_t = (points.t_k < t_low_k) | (points.t_k > t_high_k)
    bad_p = (points.p_kpa < 0) | (points.p_kpa > settings["state.p_max_kpa"])
    rows = np.flatnonzero(bad_value | bad_t | bad_p)

    def reason(row: int | np.integer) -> str:
        if bad_value[row]:
            value = points.amount(points.value[row])
            return f"{value} is outside the bounds for a liquid, {low:g} to {points.amount(high)}"
        if bad_p[row]:
            return f"the pressure, {points.p_kpa[row]:g} kPa, is not plausible"
        hint = "; it may be in °C" if points.t_k[row] < t_low_k else ""
        return f"{points.t_k[row]:g} K is outside {t_low_k:g} to {t_high_k:g} K{hint}"

    size = np.maximum(points.value[rows] / high, low / abs(points.value[rows]))
    findings.add(
        "out_of_bounds", points, rows, [reason(r) for r in rows], score=np.maximum(size, 1)
    )


def flag_slips(points: Points, expected: ndarray, limit: ndarray, findings: Findings) -> None:
    """Say which slip would bring an excluded value within `limit` of the `expected` ln(value)."""
    is_melting = points.property == "melting_point"
    far = abs(np.log(abs(points.value)) - expected) > (0.4 if is_melting else 1.1)
    rows = np.flatnonzero(~points.sound & far & (points.value != 0))
    value, centre = points.value[rows], expected[rows]
    causes = [
        _USUAL_SLIPS.get((points.property, power), f"a factor of {10.0 ** abs(power):g}")
        for power in _POWERS
    ]
    mended = [value * 10.0**power for power in _POWERS]
    if is_melting:
        causes += ["°C taken for K", "K taken for °C"]
        mended += [value + _CELSIUS_K, value - _CELSIUS_K]
    if points.property == "heat_capacity" and not points.is_mixture:
        molar_mass = points.register.compounds["molar_mass"][points.compound[rows]]
        causes += ["per gram taken for per mole", "per kg taken for per mole", "cal taken for J"]
        mended += [value * molar_mass, value * molar_mass / 1000, value * _CALORIE_J]
    misses = np.nan_to_num(abs(np.log(mended) - centre), nan=np.inf)
    # Where the expectation is vague, a common slip is likelier than a nearer rare one.
    is_usual = np.array(["taken for" in cause for cause in causes])[:, None]
    best = np.argmin(misses - is_usual * np.minimum(limit[rows], 2.4) / 2, axis=0)
    each = np.arange(len(rows))
    likely = np.array(mended)[best, each]
    low, high = (points.settings.of(points.kind, name) for name in ("min", "max"))
    impossible = (value < low) | (value > high)
    fits = (misses[best, each] < limit[rows]) & (likely >= low) & (likely <= high)
    # A possible value is a slip only if the expectation is sharp, or the factor a usual 1000.
    gross = (abs(np.log(likely / value)) > 6) & is_usual[best, 0] & (misses[best, each] < 0.9)
    fits &= impossible | (limit[rows] < 0.6) | gross
    reasons = [
        f"probably {points.amount(likely[i])} ({causes[best[i]]}): {points.amount(value[i])} is "
        + (f"{gap(math.log(value[i]) - centre[i])} " if value[i] > 0 else "far from ")
        + f"the expected {points.amount(math.exp(centre[i]))}"
        for i in np.flatnonzero(fits)
    ]
    score = abs(np.log(abs(value)) - centre) / limit[rows]
    findings.add(
        "unit_slip", points, rows[fits], reasons, score=score[fits], likely_value=likely[fits]
    )
