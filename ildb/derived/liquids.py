"""Properties that follow from the measurements at one state, of a pure liquid or a mixture."""

from ildb.equations import Number, equation, where

KG_PER_G = 1e-3


@equation
def molar_volume(molar_mass_g_mol: Number, rho_kg_m3: Number) -> Number:
    """Molar volume, m3/mol."""
    return KG_PER_G * molar_mass_g_mol / rho_kg_m3


@equation
def thermal_expansivity(rho_kg_m3: Number, slope_kg_m3_k: Number) -> Number:
    """Isobaric thermal expansivity, 1/K, from the density and its slope in T."""
    return -slope_kg_m3_k / rho_kg_m3


@equation
def isentropic_compressibility(rho_kg_m3: Number, u_m_s: Number) -> Number:
    """Isentropic compressibility, 1/Pa, by the Newton-Laplace equation."""
    return 1 / (rho_kg_m3 * u_m_s**2)


@equation
def wada_constant(molar_mass_g_mol: Number, rho_kg_m3: Number, u_m_s: Number) -> Number:
    """Wada's molar compressibility, m3 Pa^(1/7)/mol.

    Eq. 28 of Li 2015. It hardly changes with T, except in water.
    """
    return molar_volume(molar_mass_g_mol, rho_kg_m3) * (rho_kg_m3 * u_m_s**2) ** (1 / 7)


@equation
def speed_of_sound_from_wada(molar_mass_g_mol: Number, rho_kg_m3: Number, wada: Number) -> Number:
    """Speed of sound, m/s, from density and Wada's molar compressibility in m3 Pa^(1/7)/mol.

    Eq. 34 of Li 2015. An error in the density comes out three times as large.
    """
    return (wada / (KG_PER_G * molar_mass_g_mol)) ** 3.5 * rho_kg_m3**3


@equation
def molar_refraction(molar_mass_g_mol: Number, rho_kg_m3: Number, n_d: Number) -> Number:
    """Molar refraction, m3/mol, by the Lorentz-Lorenz equation."""
    return (n_d**2 - 1) / (n_d**2 + 2) * molar_volume(molar_mass_g_mol, rho_kg_m3)


@equation
def molar_refraction_lee2017(molar_mass_g_mol: Number, rho_kg_m3: Number, n_d: Number) -> Number:
    """Molar refraction, m3/mol, with n^2 + 1 for n^2 + 2; only to reproduce Lee 2017."""
    return (n_d**2 - 1) / (n_d**2 + 1) * molar_volume(molar_mass_g_mol, rho_kg_m3)


@equation
def dynamic_viscosity(nu_m2_s: Number, rho_kg_m3: Number) -> Number:
    """Dynamic viscosity, Pa s, from the kinematic one."""
    return nu_m2_s * rho_kg_m3


@equation
def molality(x_solute: Number, solvent_molar_mass_g_mol: Number) -> Number:
    """Molality, mol/kg, of the solute in a binary; none for the pure solute."""
    return x_solute / ((1 - x_solute) * KG_PER_G * solvent_molar_mass_g_mol)


@equation
def apparent_molar_volume(
    m_mol_kg: Number, solute_molar_mass_g_mol: Number, rho_kg_m3: Number, rho_solvent_kg_m3: Number
) -> Number:
    """Apparent molar volume of the solute, m3/mol; none for the pure solvent.

    Eq. 14 of Li 2015.
    """
    dilution = (rho_solvent_kg_m3 - rho_kg_m3) / (m_mol_kg * rho_kg_m3 * rho_solvent_kg_m3)
    return where(m_mol_kg > 0, molar_volume(solute_molar_mass_g_mol, rho_kg_m3) + dilution)


@equation
def apparent_molar_compressibility(
    m_mol_kg: Number,
    solute_molar_mass_g_mol: Number,
    rho_kg_m3: Number,
    rho_solvent_kg_m3: Number,
    ks_per_pa: Number,
    ks_solvent_per_pa: Number,
) -> Number:
    """Apparent molar isentropic compressibility of the solute, m3/(mol Pa).

    Eq. 25 of Li 2015.
    """
    dilution = (ks_per_pa / rho_kg_m3 - ks_solvent_per_pa / rho_solvent_kg_m3) / m_mol_kg
    return where(
        m_mol_kg > 0, ks_per_pa * molar_volume(solute_molar_mass_g_mol, rho_kg_m3) + dilution
    )
