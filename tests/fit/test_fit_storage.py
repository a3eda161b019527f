"""Choosing the data, and what becomes of stored fits."""

import csv
import io

import duckdb
import numpy as np
import pytest
from pytest import approx

from ildb.errors import IldbWarning, InputError, QueryError, UnknownLiquidError

SALT = "[C4mim][BF4]"
M_SALT, M_WATER = 226.025, 18.015
A1, A2 = 2.0e-6, -0.8e-6  # with the salt as component 1


def mixture_table(temperatures=(298.15, 308.15), fractions=(0, 0.1, 0.25, 0.4, 0.6, 0.8, 1)):
    lines = ["component 1,component 2,x1,T (K),density (kg/m3)"]
    for t_k in temperatures:
        rho_salt, rho_water = 1400 - 0.7 * t_k, 1090 - 0.3 * t_k
        for x in fractions:
            volume = (x * M_SALT / rho_salt + (1 - x) * M_WATER / rho_water) / 1000
            volume += x * (1 - x) * (A1 + A2 * (2 * x - 1))
            density = (x * M_SALT + (1 - x) * M_WATER) / 1000 / volume
            lines.append(f"{SALT},water,{x},{t_k},{density:.6f}")
    return "\n".join(lines)


def pure_table(offset=0.0, liquid=SALT):
    rows = (f"{liquid},{t_k},{1.5 + offset - 3e-4 * t_k:.6f}" for t_k in range(290, 340, 10))
    return "\n".join(["liquid,T (K),refractive index", *rows])


def own(db, columns="*"):
    return db.sql(f"SELECT {columns} FROM fits WHERE NOT published ORDER BY ALL").fetchall()


@pytest.fixture
def lab(db, load):
    load(mixture_table(), "mixture.csv", citation="Lab A")
    load(pure_table(), "a.csv", citation="Lab A")
    load(pure_table(0.002), "b.csv", citation="Lab B")
    return db


def test_every_isotherm_is_fitted_and_stored_with_its_data(lab):
    made = lab.fit("redlich_kister", terms=2)
    assert made.columns == lab.sql("FROM fits").columns
    assert sorted(made.fetchall(), key=str) == sorted(own(lab), key=str)
    assert own(lab, "t_k, n, unit, source, x_1_min, x_1_max") == [
        (t_k, 5, "m3/mol", "Lab A", 0, 1) for t_k in (298.15, 308.15)
    ]
    used = lab.sql("""
        SELECT count(*), max(abs(residual)), bool_and(m.x_1 = p.x_1 AND m.t_k = p.t_k)
        FROM fit_points AS p JOIN mixtures AS m ON [m.measurement_id] = p.measurement_ids
    """).fetchall()
    assert used == [(10, approx(0, abs=1e-9), True)]


def test_the_first_liquid_is_component_1_and_a_refit_replaces(lab):
    for liquids, sign in (([SALT, "water"], 1), (["water"], -1), ([SALT], 1)):
        lab.fit("redlich_kister", *liquids, t_k=298.15, terms=2)
        ((first, parameters),) = own(lab, "smiles_1 = 'O', parameters")
        assert first == (sign == -1)
        assert parameters == approx({"A1": A1, "A2": sign * A2}, rel=1e-3)


def test_a_condition_sees_the_chosen_order(lab):
    lab.fit("redlich_kister", "water", where="x_1 > 0.3 -- not the driest", t_k=[298.15], terms=1)
    fractions = lab.sql("SELECT x_1 FROM fit_points ORDER BY x_1").fetchall()
    assert fractions == [(0.4,), (0.6,), (0.75,), (0.9,)]


def test_a_refit_of_part_of_a_series_replaces_it_unless_labelled(lab):
    lab.fit("linear", source="Lab A")
    lab.fit("linear", source="Lab A", where="t_k > 295")
    lab.fit("linear", source="Lab A", label="all")
    assert own(lab, "n, label") == [(4, None), (5, "all")]


def test_sources_are_apart_unless_pooled_and_take_their_fits_with_them(lab):
    lab.fit("linear")
    lab.fit("linear", pool=True)
    assert own(lab, "round(parameters['intercept'], 6), source") == [
        (1.5, "Lab A"),
        (1.501, None),
        (1.502, "Lab B"),
    ]
    lab.remove("Lab B")
    assert (
        own(lab, "source") == lab.sql("SELECT 'Lab A' FROM stored_fits").fetchall() == [("Lab A",)]
    )


def test_a_fit_goes_when_its_liquid_turns_out_to_be_another(db, load):
    load(pure_table(), "a.csv")
    load(pure_table(0.01, "bmim BF4"), "b.csv")
    db.fit("linear")
    db.resolve("bmim BF4", "[C4mim][PF6]")
    assert own(db, "round(parameters['intercept'], 6)") == [(1.5,)]


def test_rejected_values_can_be_left_out(lab):
    ((key,),) = lab.sql("SELECT min(measurement_id) FROM pure WHERE source = 'Lab A'").fetchall()
    lab.reject(key, reason="a bubble")
    assert lab.fit("linear", source="Lab A", curated=True).select("n").fetchall() == [(4,)]


def test_a_fit_is_not_extrapolated_unless_asked(lab):
    lab.fit("linear", source="Lab A")
    lab.fit("redlich_kister", t_k=298.15, terms=2)
    query = "SELECT fit_value(f, {}) FROM fits AS f WHERE NOT published AND model = ?"
    for model, arguments, expected in [
        ("linear", "t_k := 330", approx(1.401)),
        ("linear", "t_k := 330, p_kpa := 100", approx(1.401)),
        ("linear", "t_k := 331", None),
        ("linear", "t_k := 300, p_kpa := 5000", None),
        ("linear", "t_k := 400, extrapolate := true", approx(1.38)),
        ("redlich_kister", "x_1 := 0.5", approx(A1 / 4, rel=1e-3)),
        ("redlich_kister", "x_1 := 0.5, t_k := 308.15", None),
        ("redlich_kister", "x_1 := 1.5", None),
    ]:
        assert lab.sql(query.format(arguments), [model]).fetchall() == [(expected,)], arguments


def test_pure_values_are_interpolated_between_isotherms(lab):
    lab.fit("jouyban_acree", "water")
    query = "SELECT fit_value(f, t_k := 303.15, x_1 := x) FROM fits AS f, unnest([0, 1]) AS _(x)"
    found = lab.sql(f"{query} WHERE NOT published ORDER BY x").fetchall()
    assert [value for (value,) in found] == approx([1187.795, 999.055], abs=0.01)


def test_fits_evaluate_in_a_snapshot_without_python(lab, tmp_path):
    ((key,),) = lab.fit("redlich_kister", t_k=298.15, terms=2).select("fit_id").fetchall()
    lab.snapshot(tmp_path / "copy.duckdb")
    with duckdb.connect(tmp_path / "copy.duckdb") as plain:
        curve = plain.execute(
            "SELECT x_1, value FROM fit_curves WHERE fit_id = ?", [key]
        ).fetchall()
    assert len(curve) == 101
    assert dict(curve)[0.5] == approx(A1 / 4, rel=1e-3)


def test_the_solute_is_component_1_and_the_slope_is_asked_for_outside_its_table(db, load):
    load(mixture_table(temperatures=(288.15, 298.15)))
    with pytest.warns(IldbWarning, match=r"288.15 K .*fix slope"):
        (fit,) = db.fit("pitzer", "water").to_dicts()
    assert (fit["smiles_2"], fit["t_k"]) == ("O", 298.15)
    assert fit["parameters"]["slope"] == approx(1.8305e-6)
    (fit,) = db.fit("pitzer", t_k=288.15, fixed={"slope": 1.7e-6}).to_dicts()
    assert fit["parameters"]["slope"] == 1.7e-6


def test_terms_are_whole_numbers_and_numpy_numbers_will_do(db, load):
    load(mixture_table(temperatures=(298.15,)))
    with pytest.raises(InputError, match="1 to 8"):
        db.fit("redlich_kister", terms=2.5)
    (fit,) = db.fit("redlich_kister", terms=np.int64(3), fixed={"A3": np.int64(0)}).to_dicts()
    assert fit["parameters"] == approx({"A1": A1, "A2": A2, "A3": 0}, rel=1e-3)


def test_a_reported_excess_column_is_fitted_in_the_unit_of_the_derived_one(db, load):
    rows = (f"{SALT},water,{x},298.15,{x * (1 - x) * 2:.4f}" for x in (0.1, 0.3, 0.5, 0.7, 0.9))
    header = "component 1,component 2,x1,T (K),VE"
    load("\n".join([header, *rows]), columns={"VE": "excess_volume cm3/mol"})
    (fit,) = db.fit("redlich_kister").to_dicts()
    assert (fit["derived"], fit["unit"]) == (False, "m3/mol")
    assert fit["parameters"] == approx({"A1": 2e-6})


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        (["cubic"], {}, InputError, "unknown model 'cubic'; choose from .*vogel"),
        (["vogel"], {}, InputError, "no values of viscosity or kinematic_viscosity match"),
        (["linear", "toluene"], {}, InputError, "no data for 'toluene'"),
        (["linear", "no such liquid"], {}, UnknownLiquidError, "no such liquid"),
        (["linear"], {"where": "t_k < 305"}, InputError, "3 values of t_k are needed, not 2"),
        (["linear"], {"where": "temperature < 305"}, QueryError, "temperature"),
        (["linear"], {"terms": 2}, InputError, "no number of terms"),
        (["redlich_kister"], {"property": "density"}, InputError, "choose from .*excess_volume"),
        (["redlich_kister"], {"terms": 5}, InputError, "6 values of x_1 are needed, not 5"),
        (["redlich_kister"], {"criterion": "bic"}, InputError, "aic or aicc"),
        (["rational_excess"], {"terms": 2}, InputError, "1 to 5, 1 to 3, 1 to 3"),
    ],
)
def test_a_mistake_is_explained_and_stores_nothing(lab, arguments, options, error, message):
    with pytest.raises(error, match=message):
        lab.fit(*arguments, **options)
    assert own(lab) == []


def test_the_command(lab, run):
    assert "redlich_kister" in run("fit").stdout
    shown = run("fit", "linear", SALT, "--source", "Lab A", "--dry-run")
    assert "1.5 ± " in shown.stdout and "290-330" in shown.stdout
    assert run("fit", "linear", "--fix", "slope").exit_code == 2
    lab.refresh()
    assert own(lab) == []

    options = ["--t", 298.15, "--terms", 2, "--fix", f"A2={-A2}", "--format", "csv"]
    (row,) = csv.DictReader(io.StringIO(run("fit", "redlich-kister", "water", *options).stdout))
    assert float(row["A1"]) == approx(A1, rel=1e-3) and float(row["A1_error"]) < 1e-8
    assert (float(row["A2"]), row["A2_error"]) == (-A2, "")
    lab.refresh()
    assert own(lab, "fit_id") == [(row["fit_id"],)]


@pytest.mark.filterwarnings("ignore::ildb.errors.IldbWarning")
def test_redlich_kister_follows_the_public_isotherms(ilthermo_db):
    fits = ilthermo_db.fit("redlich_kister", "ethanol", property="excess_volume", store=False).df()
    assert len(fits) > 500
    assert fits.sigma.median() < 0.05e-6  # papers report some 0.01 cm3/mol


def test_each_wavelength_is_fitted_by_itself(db, tmp_path):
    rows = [
        f"[C4mim][BF4],{t_k},{nm},{index - 3e-4 * (t_k - 300):.5f}"
        for nm, index in ((450, 1.44), (650, 1.42))
        for t_k in range(300, 350, 10)
    ]
    (tmp_path / "lab.csv").write_text("\n".join(["IL,T/K,wavelength/nm,refractive index", *rows]))
    db.ingest(tmp_path / "lab.csv")
    fits = db.fit("linear", property="refractive_index_other_wavelength").order("note").to_dicts()
    assert [fit["note"] for fit in fits] == ["wavelength_nm = 450.0", "wavelength_nm = 650.0"]
    assert max(fit["sigma"] for fit in fits) < 1e-6


def test_a_fit_says_when_it_uses_a_flagged_value(db, tmp_path):
    rows = [f"[C4mim][BF4],{t_k},{1.42 - 3e-4 * (t_k - 300):.5f}" for t_k in range(300, 350, 10)]
    (tmp_path / "lab.csv").write_text("\n".join(["IL,T/K,nD", *rows]))
    db.ingest(tmp_path / "lab.csv")
    db.reject(db.sql("SELECT min(measurement_id) FROM pure").fetchall()[0][0], "a bubble")
    with pytest.warns(IldbWarning, match="rejected values went into 1 fit"):
        db.fit("linear")
    assert db.fit("linear", curated=True).to_dicts()[0]["n"] == 4
