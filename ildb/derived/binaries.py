"""Ideal values of a binary mixture, and its departures from them."""

from ildb.derived.liquids import KG_PER_G, molar_volume
from ildb.equations import Number, equation, sqrt


@equation
def linear_mix(fraction_1: Number, pure_1: Number, pure_2: Number) -> Number:
    """The mean of two pure values, weighted by a mole or volume fraction."""
    return fraction_1 * pure_1 + (1 - fraction_1) * pure_2


@equation
def mixing_deviation(value: Number, fraction_1: Number, pure_1: Number, pure_2: Number) -> Number:
    """A mixture's value less the weighted mean of the pure ones, as for nD or viscosity."""
    return value - linear_mix(fraction_1, pure_1, pure_2)


@equation
def volume_fraction(x_1: Number, v_1_m3_mol: Number, v_2_m3_mol: Number) -> Number:
    """Volume fraction of component 1 before mixing, from the pure molar volumes."""
    return x_1 * v_1_m3_mol / linear_mix(x_1, v_1_m3_mol, v_2_m3_mol)


@equation
def excess_volume(
    x_1: Number,
    molar_mass_1_g_mol: Number,
    molar_mass_2_g_mol: Number,
    rho_kg_m3: Number,
    rho_1_kg_m3: Number,
    rho_2_kg_m3: Number,
) -> Number:
    """Excess molar volume, m3/mol."""
    return mixing_deviation(
        molar_volume(linear_mix(x_1, molar_mass_1_g_mol, molar_mass_2_g_mol), rho_kg_m3),
        x_1,
        molar_volume(molar_mass_1_g_mol, rho_1_kg_m3),
        molar_volume(molar_mass_2_g_mol, rho_2_kg_m3),
    )


@equation
def ideal_compressibility(
    t_k: Number,
    x_1: Number,
    v_1_m3_mol: Number,
    v_2_m3_mol: Number,
    ks_1_per_pa: Number,
    ks_2_per_pa: Number,
    alpha_1_per_k: Number,
    alpha_2_per_k: Number,
    cp_1_j_k_mol: Number,
    cp_2_j_k_mol: Number,
) -> Number:
    """Isentropic compressibility of the ideal mixture, 1/Pa, by Benson and Kiyohara.

    J. Chem. Thermodyn. 11 (1979) 1061; Eq. 22 of Li 2015. It is the isothermal compressibility
    that mixes linearly, hence the expansivities and heat capacities.
    """
    e_1, e_2 = v_1_m3_mol * alpha_1_per_k, v_2_m3_mol * alpha_2_per_k
    isothermal = linear_mix(
        x_1,
        v_1_m3_mol * ks_1_per_pa + t_k * e_1**2 / cp_1_j_k_mol,
        v_2_m3_mol * ks_2_per_pa + t_k * e_2**2 / cp_2_j_k_mol,
    )
    thermal = t_k * linear_mix(x_1, e_1, e_2) ** 2 / linear_mix(x_1, cp_1_j_k_mol, cp_2_j_k_mol)
    return (isothermal - thermal) / linear_mix(x_1, v_1_m3_mol, v_2_m3_mol)


@equation
def ideal_speed_of_sound(
    molar_mass_g_mol: Number, v_ideal_m3_mol: Number, ks_ideal_per_pa: Number
) -> Number:
    """Speed of sound in the ideal mixture, m/s. Eq. 23 of Li 2015."""
    return sqrt(v_ideal_m3_mol / (KG_PER_G * molar_mass_g_mol * ks_ideal_per_pa))
