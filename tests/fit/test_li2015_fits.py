"""Li et al. 2015: Tables 6 to 8 from the raw densities and speeds, and the printed fits.

The worked values were computed from the printed coefficients, apart from ildb.
"""

import numpy as np
import pytest
from pytest import approx

# Three states of Table 3.
T_K, X_1 = [298.15, 313.15, 333.15], [0.0501, 0.3010, 0.8006]
MOLALITY = [x / ((1 - x) * 0.018015) for x in X_1]
LI = "smiles_2 = 'O'"

# The paper does not say which points it fitted; these are the ones that give its numbers.
EQ_15_POINTS = """x_1 < 0.31 AND CASE
    WHEN t_k < 300 THEN x_1 <> 0.0501 WHEN t_k < 305 THEN x_1 > 0.1 WHEN t_k < 310 THEN x_1 > 0.05
    ELSE x_1 > 0.05 AND x_1 <> 0.101 END"""
EQ_16_POINTS = "x_1 < 0.31 AND (t_k < 310 OR x_1 > 0.05)"


def fitted(bundled, model, **options):
    return bundled.fit(model, "m2HEAPr", source="88 (2015)", store=False, **options).to_dicts()


def column(fits, name, scale):
    return [fit["parameters"][name] / scale for fit in fits]


@pytest.mark.parametrize(
    ("model", "points", "equation"),
    [("redlich_rosenfeld_meyer", EQ_15_POINTS, 15), ("pitzer", EQ_16_POINTS, 16)],
    ids=["eq15", "eq16"],
)
def test_table_6(bundled, printed, model, points, equation):
    table = printed("li2015_table6")
    fits = fitted(bundled, model, property="apparent_molar_volume", where=points)
    assert [fit["t_k"] for fit in fits] == list(table.t_k)
    assert column(fits, "slope", 1e-6) == approx(list(table.slope))
    assert column(fits, "Y0", 1e-6) == approx(list(table[f"v0_{equation}"]), abs=0.05)
    assert column(fits, "B", 1e-6) == approx(list(table[f"b_{equation}"]), abs=0.002)
    assert all("Y0 is extrapolated" in fit["note"] for fit in fits)


def test_table_7(bundled, printed):
    table = printed("li2015_table7")
    fits = fitted(
        bundled,
        "redlich_rosenfeld_meyer",
        property="apparent_molar_compressibility",
        where="molality < 6.3",
    )
    assert column(fits, "slope", 1e-14) == approx(list(-table.a_k))
    assert column(fits, "Y0", 1e-14) == approx(list(table.k0_26), abs=0.025)
    assert column(fits, "B", 1e-14) == approx(list(table.b), abs=0.004)


def test_the_rational_forms_give_the_last_intercepts_of_tables_6_and_7(bundled, printed):
    volumes, compressibilities = printed("li2015_table6"), printed("li2015_table7")
    query = """SELECT fit_value(f, t_k := t, molality := 0, extrapolate := true)
        FROM fits AS f, unnest(?) AS _(t) WHERE label = ? ORDER BY t"""

    def intercepts(label):
        return np.ravel(bundled.sql(query, [list(volumes.t_k), label]).fetchall())

    # The printed 129.90 at 313.15 K is a misprint.
    expected = volumes.v0_17.replace(129.90, 129.85)
    assert 1e6 * intercepts("Eq. 17") == approx(list(expected), abs=0.01)
    assert 1e14 * intercepts("Eq. 27") == approx(list(compressibilities.k0_27), abs=0.012)


def test_a_refit_of_eq_27_gives_its_intercepts(bundled, printed):
    table = printed("li2015_table7")
    (fit,) = fitted(bundled, "rational_apparent", property="apparent_molar_compressibility")
    intercepts = fit["parameters"]["Y0"] + fit["parameters"]["Y1"] * table.t_k
    assert list(1e14 * intercepts) == approx(list(table.k0_27), abs=0.025)
    assert 1e14 * fit["sigma"] == approx(0.09, abs=0.005)


def test_table_8_means(bundled, printed):
    table = printed("li2015_table8")
    found = bundled.sql(f"""
        SELECT x_1, avg(km) AS mean, stddev_pop(km) AS sigma, aard(km, mean_km) AS aad
        FROM (
            SELECT x_1, 1e4 * wada_constant AS km, avg(km) OVER (PARTITION BY x_1) AS mean_km
            FROM excess WHERE {LI}
        )
        GROUP BY x_1 ORDER BY x_1
    """).df()
    assert list(found.x_1) == list(table.x_1)
    assert list(found["mean"]) == approx(list(table["mean"]), abs=0.00035)
    assert list(found.sigma) == approx(list(table.sigma), abs=0.00055)
    assert list(found.aad) == approx(list(table.aad), abs=0.0025)


def test_table_8_polynomials(bundled, printed):
    """By their values, since the coefficients are ill-conditioned."""
    t_k = np.arange(298.15, 334, 5)
    by_terms = {terms: fitted(bundled, "wada_quadratic", terms=terms) for terms in (2, 3)}
    for i, row in enumerate(printed("li2015_table8").itertuples()):
        fit = by_terms[3 if row.k3 else 2][i]
        ours = np.polyval(list(fit["parameters"].values())[::-1], t_k)
        assert fit["x_1_min"] == row.x_1
        assert 1e4 * ours == approx(np.polyval([row.k3, row.k2, row.k1], t_k), abs=0.002)


def test_eq_33_from_the_printed_means(bundled, printed):
    table = printed("li2015_table8")
    ((found,),) = bundled.sql(
        "SELECT fit_wada_mixing(300, x, km, fixed := {'km1': 31.3776, 'km2': 3.9582}).parameters "
        "FROM (SELECT unnest(?) AS x, unnest(?) AS km)",
        [list(table.x_1), list(table["mean"])],
    ).fetchall()
    assert (found["A"], found["B"]) == approx((0.4566, 0.8144), abs=1e-4)


def test_eq_33_from_the_raw_values(bundled):
    (fit,) = fitted(bundled, "wada_mixing")
    found = fit["parameters"]
    assert (1e4 * found["km1"], 1e4 * found["km2"]) == approx((31.3776, 3.9582), abs=0.00035)
    assert (1e4 * found["A"], found["B"]) == approx((0.4562, 0.8155), abs=0.003)


def test_jouyban_acree_refits_to_table_4(bundled):
    (fit,) = fitted(bundled, "jouyban_acree")
    assert fit["parameters"] == approx({"C0": 43.6838, "C1": -66.7521, "C2": 95.7529}, abs=0.05)
    assert (fit["n"], fit["sigma"], fit["aard"]) == approx((80, 4.62, 0.378), abs=0.005)


def test_rao_refits_to_eq_18(bundled):
    (fit,) = fitted(bundled, "rao")
    found, errors = fit["parameters"], fit["standard_errors"]
    assert found["Tc"] == approx(738.08, abs=0.01)
    assert (found["u0"], errors["u0"]) == approx((2573.1, 11.3), abs=0.2)
    assert (found["m"], errors["m"]) == approx((0.8710, 0.0078), abs=0.0002)
    assert fit["sigma"] == approx(1.5, abs=0.05)
    assert "Tc" not in errors


def test_our_rational_fit_has_no_pole_and_beats_redlich_kister(bundled):
    (fit,) = fitted(bundled, "rational_excess", property="excess_speed_of_sound")
    polynomials = fitted(bundled, "redlich_kister", property="excess_speed_of_sound", terms=3)
    assert not fit["has_pole"]
    assert fit["sigma"] < min(polynomial["sigma"] for polynomial in polynomials) / 4


@pytest.mark.parametrize(
    ("condition", "expected", "scale", "last_digit"),
    [
        ("model = 'jouyban_acree'", [1029.80, 1070.77, 1049.98], 1, 0.01),
        ("label = 'Table 4, 18 terms'", [1039.70, 1064.56, 1046.19], 1, 0.01),
        (f"{LI} AND property = 'excess_volume'", [-0.4979, -1.1904, -0.5484], 1e-6, 1e-4),
        ("property = 'excess_compressibility'", [-1.0828, -0.8435, -0.2507], 1e-10, 1e-4),
        ("property = 'excess_speed_of_sound'", [222.70, 181.82, 44.82], 1, 0.01),
        ("label = 'Eq. 17'", [130.54, 137.23, 142.24], 1e-6, 0.01),
        ("label = 'Eq. 27'", [-0.269, 3.718, 5.504], 1e-14, 0.001),
        ("model = 'wada_mixing'", [5.4135, 12.3535, 25.9590], 1e-4, 1e-4),
    ],
)
def test_the_printed_fits_at_three_states(published, condition, expected, scale, last_digit):
    found = published(condition, t_k=T_K, x_1=X_1, molality=MOLALITY)
    assert np.divide(found, scale) == approx(expected, abs=last_digit)


@pytest.mark.parametrize(
    ("model", "label", "t_k", "x_1", "expected", "scale", "last_digit"),
    [
        ("redlich_rosenfeld_meyer", "Table 6", 313.15, 0.3010, 137.42, 1e-6, 0.01),
        ("redlich_rosenfeld_meyer", "Table 6", 298.15, 0.3010, 136.10, 1e-6, 0.01),
        ("pitzer", "Table 6", 313.15, 0.3010, 137.58, 1e-6, 0.01),
        ("pitzer", "Table 6", 298.15, 0.3010, 136.41, 1e-6, 0.01),
        ("redlich_rosenfeld_meyer", "Table 7", 298.15, 0.0501, -0.71, 1e-14, 0.01),
        ("redlich_rosenfeld_meyer", "Table 7", 333.15, 0.0501, 1.47, 1e-14, 0.01),
        ("wada_quadratic", "Table 8", 298.15, 0.0501, 5.3868, 1e-4, 1e-4),
        ("wada_quadratic", "Table 8", 313.15, 0.3010, 12.3530, 1e-4, 1e-4),
        ("wada_quadratic", "Table 8", 333.15, 0.8006, 26.0006, 1e-4, 1e-4),
    ],
)
def test_of_a_printed_table_one_row_holds_at_a_state(
    published, model, label, t_k, x_1, expected, scale, last_digit
):
    molality = x_1 / ((1 - x_1) * 0.018015)
    condition = f"model = '{model}' AND label = '{label}'"
    values = published(condition, t_k=[t_k], x_1=[x_1], molality=[molality])
    assert [value / scale for value in values if value] == approx([expected], abs=last_digit)


def test_the_printed_fits_of_the_pure_liquid(published):
    assert published("label = 'Eq. 5'", t_k=[298.15, 333.15]) == approx(
        [1065.76, 1043.24], abs=0.01
    )
    speeds = published("label = 'Eq. 18'", t_k=[298.15, 313.15, 343.15])
    assert speeds == approx([1639.55, 1590.75, 1492.48], abs=0.01)


def test_the_printed_fits_with_poles_are_marked_and_give_nothing(bundled):
    rows = bundled.sql("""
        SELECT label, note, fit_value(f, t_k := 313.15, x_1 := 0.301),
            fit_id IN (SELECT fit_id FROM fit_curves)
        FROM fits AS f WHERE has_pole ORDER BY label
    """).fetchall()
    assert [row[0] for row in rows] == ["Table 4, 10 terms", "Table 4, 18 terms", "Table 5"]
    for row, place in zip(rows, ("0.5", "0.103 to 0.105", "0.0163"), strict=True):
        assert f"pole lies at x_1 = {place}" in row[1]
        assert row[2:] == (None, False)
