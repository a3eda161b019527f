"""Liquid water by the IAPWS formulations."""

_MELTING_K, _CRITICAL_K, _HIGHEST_KPA = 273.15, 647.0, 600_000  # ice V or VI forms beyond
# So that 373.15 K and 0.1 MPa, as papers write water's boiling point, still counts as liquid.
_SUPERHEAT = 1.02
_SODIUM_D_M = 589.3e-9
# IAPWS refers the index to vacuum, and refractometers to air.
_INDEX_OF_AIR = 1.000268
_INDEX_UP_TO_KG_M3 = 1060


def liquid_water(t_k: float, p_kpa: float) -> dict[str, tuple[float, float]]:
    """Each property's value and uncertainty; nothing where water is ice or steam.

    IAPWS-95, with the releases on viscosity (2008) and refractive index (1997). The uncertainties
    are round figures after those releases.
    """
    from chemicals.iapws import iapws95_properties, iapws95_Psat
    from chemicals.refractivity import RI_IAPWS
    from chemicals.viscosity import mu_IAPWS

    if not (_MELTING_K <= t_k < _CRITICAL_K and p_kpa <= _HIGHEST_KPA):
        return {}
    boiling_pa = iapws95_Psat(t_k)
    if 1000 * p_kpa * _SUPERHEAT < boiling_pa:
        return {}
    p_pa = max(1000 * p_kpa, 1.001 * boiling_pa)
    rho, _, _, _, _, cp_j_k_kg, u_m_s, joule_thomson, *_ = iapws95_properties(t_k, p_pa)
    cp_j_k_mol, viscosity = 0.018015268 * cp_j_k_kg, mu_IAPWS(t_k, rho)
    ambient = p_kpa <= 110
    found = {
        "density": (rho, rho * (1e-6 if ambient else 3e-5 if p_kpa <= 100_000 else 1e-3)),
        "speed_of_sound": (u_m_s, u_m_s * (5e-5 if ambient else 1e-3)),
        "heat_capacity": (cp_j_k_mol, 1e-3 * cp_j_k_mol),
        "thermal_expansivity": ((1 + joule_thomson * rho * cp_j_k_kg) / t_k, 1e-6),
        "viscosity": (viscosity, 1e-2 * viscosity),
    }
    if rho <= _INDEX_UP_TO_KG_M3:
        index = RI_IAPWS(t_k, rho, _SODIUM_D_M) / _INDEX_OF_AIR
        found["refractive_index"] = (index, 3e-5 if ambient and t_k <= 333.15 else 1e-3)
    return found
