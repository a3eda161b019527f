"""Lee et al. 2017: Table 9 from its printed excess columns, and the printed fits.

The worked values were computed from the printed coefficients, apart from ildb.
"""

import numpy as np
import pytest
from pytest import approx

from ildb.identify.structure import parse_structure

VE, DELTA_R = "excess_volume", "molar_refraction_deviation_lee2017"
CL, DCA, TMPP = "[P666,14][Cl]", "[P666,14][DCA]", "[P666,14][TMPP]"
SYSTEMS = [(ketone, salt) for ketone in ("MEK", "MIPK") for salt in (CL, DCA, TMPP)]


@pytest.fixture
def refit(bundled, printed):
    def refit(system, property, options=""):
        table = printed("lee2017_table8").set_index(["ketone", "salt"]).sort_index().loc[system]
        points = "SELECT unnest(?) AS x, unnest(?) AS y"
        query = f"SELECT fit_redlich_kister(x, y {options}) FROM ({points})"
        return bundled.sql(query, [list(table.x_1), list(table[property])]).fetchall()[0][0]

    return refit


def table_9(bundled, system, property):
    query = "FROM fits WHERE published AND name_1 = ? AND name_2 = ? AND property = ?"
    (fit,) = bundled.sql(query, [*system, property]).to_dicts()
    return {name: 1e6 * value for name, value in fit["parameters"].items()}, 1e6 * fit["sigma"]


def test_aic_gives_all_twelve_printed_orders(refit):
    assert [len(refit(system, VE)["parameters"]) for system in SYSTEMS] == [5, 5, 6, 6, 5, 6]
    assert [len(refit(system, DELTA_R)["parameters"]) for system in SYSTEMS] == [6] * 6


def test_aicc_takes_fewer_terms(refit):
    fits = [refit(system, VE, ", criterion := 'aicc'") for system in SYSTEMS]
    assert [len(fit["parameters"]) for fit in fits] == [5, 4, 3, 4, 5, 5]


def test_the_aic_of_each_order(refit):
    found = [refit(("MEK", CL), VE, f", terms := {terms}")["aic"] for terms in range(1, 8)]
    assert found == approx([-6.14, -19.58, -36.41, -36.60, -59.96, -58.61, -58.97], abs=0.01)


@pytest.mark.parametrize("system", SYSTEMS)
def test_table_9(bundled, refit, system):
    fit, (parameters, sigma) = refit(system, VE), table_9(bundled, system, VE)
    assert fit["parameters"] == approx(parameters, abs=0.02)
    assert fit["sigma"] == approx(sigma, abs=1e-4)

    fit, (parameters, sigma) = refit(system, DELTA_R), table_9(bundled, system, DELTA_R)
    assert fit["parameters"] == approx(parameters, abs=2)
    assert fit["sigma"] == approx(sigma, rel=0.015)


def test_least_squares_gives_table_6(bundled):
    ours = bundled.fit("linear", "MIPK", CL, DCA, TMPP, source="34 (2017)", store=False).to_dicts()
    query = "SELECT name_1, parameters FROM fits WHERE published AND model = 'linear'"
    theirs = dict(bundled.sql(query).fetchall())
    assert len(ours) == 4
    for fit in ours:
        found, expected = fit["parameters"], theirs[fit["name_1"]]
        assert found["slope"] == approx(expected["slope"], abs=0.005e-4)
        assert found["intercept"] == approx(expected["intercept"], abs=5e-5)


@pytest.mark.parametrize(("model", "liquid"), [("dippr105", CL), ("goletz-tassios", TMPP)])
def test_a_refit_is_no_worse_than_the_paper(bundled, model, liquid):
    (fit,) = bundled.fit(model, liquid, source="34 (2017)", store=False).to_dicts()
    query = "SELECT sigma FROM fits WHERE published AND model = ? AND name_1 = ?"
    assert fit["sigma"] < bundled.sql(query, [fit["model"], liquid]).fetchall()[0][0]


@pytest.mark.parametrize(
    ("model", "expected", "last_digit"),
    [
        ("dippr105", {CL: 889.38, DCA: 899.88, TMPP: 885.43, "MEK": 799.97}, 0.01),
        ("linear", {CL: 1.48144, DCA: 1.48251, TMPP: 1.47129, "MIPK": 1.38574}, 1e-5),
        ("vogel", {CL: 1906.36e-6, DCA: 307.12e-6, TMPP: 598.38e-6}, 0.01e-6),
        ("vogel", {"MIPK": 0.5517e-6}, 0.0001e-6),
    ],
)
def test_tables_5_to_7_at_room_temperature(published, model, expected, last_digit):
    for liquid, value in expected.items():
        found = published(f"model = '{model}' AND name_1 = '{liquid}'", t_k=[298.15])
        assert found == approx([value], abs=last_digit)


def test_table_7_gives_its_sigma_on_the_bundled_viscosities(bundled):
    rows = bundled.sql("""
        SELECT sqrt(sum((fit_value(f, t_k := p.t_k) - value) ** 2) / (count(*) - 3)),
               any_value(sigma)
        FROM fits AS f JOIN pure AS p ON p.smiles = smiles_1 AND p.property = f.property
        WHERE published AND model = 'vogel' AND p.source = f.source GROUP BY fit_id
    """).fetchall()
    assert len(rows) == 4
    assert np.array(rows)[:, 0] == approx(np.array(rows)[:, 1], abs=0.5e-10)


@pytest.mark.parametrize(
    ("system", "property", "x_1", "expected"),
    [
        (("MEK", CL), VE, 0.5, -1.0870),
        (("MIPK", DCA), VE, 0.7, -1.2538),
        (("MEK", TMPP), DELTA_R, 0.7999, -149.2543),
    ],
)
def test_table_9_evaluates(published, system, property, x_1, expected):
    condition = f"name_1 = '{system[0]}' AND name_2 = '{system[1]}' AND property = '{property}'"
    assert published(condition, x_1=[x_1]) == approx([1e-6 * expected], abs=1e-10)


def test_published_fits_name_the_bundled_compounds_and_sources(bundled, db):
    fits = bundled.sql("FROM fits WHERE published").to_dicts()
    assert len({fit["fit_id"] for fit in fits}) == len(fits)
    assert all(fit["compound_id_1"] and len(fit["source_ids"]) == 1 for fit in fits)
    for smiles in {fit[f"smiles_{i}"] for fit in fits for i in (1, 2)} - {None}:
        assert parse_structure(smiles).smiles == smiles
    assert len(db.sql("FROM fits").fetchall()) == len(fits)  # an empty database has them too
