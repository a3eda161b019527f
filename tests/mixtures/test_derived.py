"""The Python functions, their macros, and the uncertainties in the views."""

import math

import numpy as np
import pytest

from ildb import derived
from ildb.equations import Equation

M_1, M_2, X_1, T_K = 149.190, 18.015, 0.301, 313.15
# Li 2015 at x1 = 0.301, 1 and 0, with made-up indices, viscosities and uncertainties.
RHO = (1063.3, 0.9), (1056.2, 0.5), (992.2, 0.2)
U = (1747.4, 1.2), (1588.5, 2.0), (1528.9, 0.4)
N = (1.43, 2e-4), (1.45, 3e-4), (1.33, 1e-4)
ETA = (0.03, 1e-3), (0.09, 2e-3), (6.5e-4, 1e-5)
ALPHA, CP = (6.074e-4, 3.853e-4), (332.10, 75.29)


def test_the_worked_point_of_li():
    """x1 = 0.0501 at 298.15 K, recomputed apart from ildb."""
    m = derived.molality(0.0501, M_2)
    ks, ks_water = derived.isentropic_compressibility([1039.1, 997.1], [1746.5, 1496.7])
    assert (m, 1e10 * ks) == pytest.approx((2.928, 3.1550), rel=2e-4)
    volume = derived.excess_volume(0.0501, M_1, M_2, 1039.1, 1065.8, 997.1)
    assert volume == pytest.approx(-0.5135e-6, rel=2e-4)
    assert derived.apparent_molar_volume(m, M_1, 1039.1, 997.1) == pytest.approx(
        129.73e-6, rel=1e-5
    )
    apparent = derived.apparent_molar_compressibility(m, M_1, 1039.1, 997.1, ks, ks_water)
    assert 1e14 * apparent == pytest.approx(-0.436, abs=0.001)
    mass = derived.linear_mix(0.0501, M_1, M_2)
    assert derived.speed_of_sound_from_wada(mass, 1039.1, 5.4135e-4) == pytest.approx(
        1776.9, abs=0.1
    )
    # The slope of the paper's Eq. 5.
    assert derived.thermal_expansivity(1065.76, -0.62963) == pytest.approx(5.908e-4, rel=1e-4)


def test_repeats_and_the_budget_of_lee(db):
    assert derived.repeat_uncertainty([1, 2, 3, 4]) == pytest.approx(0.6455, abs=1e-4)
    assert math.isnan(derived.repeat_uncertainty([1]))
    budget = derived.combined_uncertainty(5.8e-5, [1, 2, 3], 5e-6, 4e-5, 1e-5)
    assert budget == pytest.approx([7.1e-5, 5.8e-5, 5.3e-5], abs=5e-7)
    query = (
        "SELECT repeat_uncertainty(v), repeat_uncertainty(if(v = 1, v, NULL)) FROM range(1, 5) t(v)"
    )
    assert db.sql(query).fetchall() == [(pytest.approx(0.6455, abs=1e-4), None)]


def test_each_function_is_a_macro_that_agrees_with_it(db):
    functions = [f for name in derived.__all__ if isinstance(f := getattr(derived, name), Equation)]
    assert len(functions) > 15
    for function in functions:
        numbers = [round(0.3 + 0.07 * i, 2) for i in range(len(function.arguments))]
        [(found,)] = db.sql(f"SELECT {function.name}({str(numbers)[1:-1]})").fetchall()
        assert found == pytest.approx(function(*numbers), rel=1e-12), function.name


def test_what_has_no_value_is_null_or_nan(db):
    query = (
        "SELECT molality(1, 18), apparent_molar_volume(0, 149, 997, 997), molar_volume(18, NULL)"
    )
    assert db.sql(query).fetchall() == [(None, None, None)]
    assert math.isnan(derived.molality(1, 18))


def test_propagation_by_hand():
    value, uncertainty = derived.propagate(
        derived.isentropic_compressibility, (1000, 3), (np.array([1500, 1000]), 3)
    )
    assert uncertainty / value == pytest.approx([math.hypot(3e-3, 4e-3), math.hypot(3e-3, 6e-3)])
    assert derived.propagate(derived.molar_volume, 18, 1000) == (pytest.approx(18e-6), 0)


def properties(rho, rho_1, rho_2, u, u_1, u_2, n, n_1, n_2, eta, eta_1, eta_2):
    mass = derived.linear_mix(X_1, M_1, M_2)
    masses, densities = [mass, M_1, M_2], [rho, rho_1, rho_2]
    v, v_1, v_2 = derived.molar_volume(masses, densities)
    ks, ks_1, ks_2 = derived.isentropic_compressibility(densities, [u, u_1, u_2])
    r, r_1, r_2 = derived.molar_refraction(masses, densities, [n, n_1, n_2])
    ks_ideal = derived.ideal_compressibility(T_K, X_1, v_1, v_2, ks_1, ks_2, *ALPHA, *CP)
    u_ideal = derived.ideal_speed_of_sound(mass, derived.linear_mix(X_1, v_1, v_2), ks_ideal)
    m = derived.molality(X_1, M_2)
    return {
        "molar_volume": v,
        "isentropic_compressibility": ks,
        "wada_constant": derived.wada_constant(mass, rho, u),
        "molar_refraction": r,
        "excess_volume": derived.excess_volume(X_1, M_1, M_2, rho, rho_1, rho_2),
        "excess_compressibility": ks - ks_ideal,
        "excess_speed_of_sound": u - u_ideal,
        "molar_refraction_deviation": derived.mixing_deviation(r, X_1, r_1, r_2),
        "refractive_index_deviation": derived.mixing_deviation(n, X_1, n_1, n_2),
        "viscosity_deviation": derived.mixing_deviation(eta, X_1, eta_1, eta_2),
        "apparent_molar_volume": derived.apparent_molar_volume(m, M_1, rho, rho_2),
        "apparent_molar_compressibility": derived.apparent_molar_compressibility(
            m, M_1, rho, rho_2, ks, ks_2
        ),
    }


def test_the_views_uncertainties_agree_with_numerical_derivatives(db, load):
    salt = "C[NH2+]CCO.CCC(=O)[O-]"
    measured = {"density,kg/m3": RHO, "speed of sound,m/s": U, "refractive index,1": N}
    header = "T (K),property,unit,value,uncertainty,source\n"
    mixture, pure = "component 1,component 2,x1," + header, "liquid," + header
    for name, (inner, *ends) in (measured | {"viscosity,Pa s": ETA}).items():
        mixture += f"{salt},water,{X_1},{T_K},{name},{inner[0]},{inner[1]},Lab A\n"
        for liquid, (value, uncertainty) in zip((salt, "water"), ends, strict=True):
            pure += f"{liquid},{T_K},{name},{value},{uncertainty},Lab A\n"
    pure += f"{salt},{T_K},heat capacity,J/(K mol),{CP[0]},,Lab A\n"
    pure += f"{salt},{T_K},thermal expansivity,1/K,{ALPHA[0]},,Lab A\n"
    load(mixture)
    load(pure)

    [row] = db.sql("FROM excess").to_dicts()
    inputs = (*RHO, *U, *N, *ETA)
    for name in properties(*(value for value, _ in inputs)):
        value, uncertainty = derived.propagate(lambda *x, name=name: properties(*x)[name], *inputs)
        assert row[name] / value == pytest.approx(1, abs=1e-3), name
        assert row[f"{name}_uncertainty"] / uncertainty == pytest.approx(1, abs=2e-3), name

    [row] = db.sql("FROM pure_derived WHERE smiles <> 'O'").to_dicts()
    for name, *inputs in [
        ("molar_volume", M_1, RHO[1]),
        ("isentropic_compressibility", RHO[1], U[1]),
        ("wada_constant", M_1, RHO[1], U[1]),
        ("molar_refraction", M_1, RHO[1], N[1]),
    ]:
        _, uncertainty = derived.propagate(getattr(derived, name), *inputs)
        assert row[f"{name}_uncertainty"] / uncertainty == pytest.approx(1, abs=1e-4), name


def test_the_uncertainty_of_an_expansivity_is_that_of_least_squares(db, load):
    t_k = np.array([290, 295, 300, 310, 315])
    rows = "".join(f"ethanol,{t},{1050 - 0.87 * t:.2f},0.1\n" for t in t_k)
    load("liquid,T (K),density (kg/m3),uncertainty\n" + rows)
    [(found,)] = db.sql(
        "SELECT thermal_expansivity_uncertainty FROM pure_derived WHERE t_k = 290"
    ).fetchall()
    design = np.vander(t_k - 290, 3)
    assert found == pytest.approx(0.1 / 797.7 * np.linalg.inv(design.T @ design)[1, 1] ** 0.5)
