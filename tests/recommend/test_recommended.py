"""Recommendations in a database: the view, the SQL functions, and changes to the data."""

import shutil

import duckdb
import pytest

import ildb

LIQUID = "[C4mim][NTf2]"
HEADER = "liquid,source,T/K,density/(kg/m3)\n"


def rows(lab, at_298, liquid=LIQUID):
    return "".join(f"{liquid},{lab},{298.15 + dt},{at_298 - 0.95 * dt}\n" for dt in (0, 10, 20, 30))


def one(db, query):
    return db.sql(query).fetchall()[0][0]


@pytest.fixture
def curated(db, load):
    load(HEADER + rows("Lab A", 1436.0) + rows("Lab B", 1437.0) + rows("Lab C", 1436.5))
    db.curate()
    return db


def test_the_view_gives_value_range_and_sources(curated):
    (row,) = curated.sql("FROM recommended").df().to_dict("records")
    assert row["value"] == pytest.approx(1436.5, abs=0.05)
    assert row["lower"] < 1436 and row["upper"] > 1437
    assert (row["t_k"], row["n_sources"], row["n_values"]) == (298.15, 3, 12)
    assert (row["t_min_k"], row["t_max_k"]) == pytest.approx((298.15, 328.15))


def test_the_functions_take_any_spelling_and_do_not_extrapolate(curated):
    value = one(curated, "SELECT recommended_value('[bmim][Tf2N]', 'density', 313.15, 101.325)")
    assert value == pytest.approx(1436.5 - 0.95 * 15, abs=0.05)
    assert one(curated, f"SELECT recommended_interval('{LIQUID}', 'density').lower") < 1436
    for arguments in ("'density', 350", "'density', 300, 50000", "'viscosity'", "'density', NULL"):
        assert one(curated, f"SELECT recommended_value('{LIQUID}', {arguments})") is None
    assert one(curated, "SELECT recommended_value('no such thing', 'density')") is None


def test_the_callers_columns_are_not_hidden_by_the_macros_own(curated, load):
    load(HEADER + rows("Lab A", 1201.0, "[C4mim][BF4]"), "more.csv")
    curated.curate()
    deviation = "aard(recommended_value(smiles, property, t_k, p_kpa), value)"
    assert 0 < one(curated, f"SELECT {deviation} FROM pure") < 0.03


def test_a_snapshot_recommends_without_python(curated, tmp_path):
    curated.snapshot(tmp_path / "all.duckdb")
    with duckdb.connect(tmp_path / "all.duckdb", read_only=True) as snapshot:
        query = "SELECT recommended_by_smiles(smiles, 'density', 308.15).value FROM compounds"
        assert snapshot.sql(query).fetchall()[0][0] == pytest.approx(1427.0, abs=0.05)


@pytest.mark.filterwarnings("ignore::ildb.errors.IldbWarning")
def test_removing_a_source_withdraws_what_rested_on_it(curated, load):
    load(HEADER + rows("Lab A", 1201.0, "[C4mim][BF4]"), "more.csv")
    curated.curate()
    curated.remove("Lab B")
    assert curated.sql("SELECT round(value) FROM recommended").fetchall() == [(1201,)]


@pytest.mark.filterwarnings("ignore::ildb.errors.IldbWarning")
def test_correcting_a_structure_withdraws_what_rested_on_the_old_one(db, load):
    load(HEADER + rows("Lab A", 1436.0) + rows("Lab B", 1437.0, "[bmim][Tf2N]"))
    db.curate()
    assert one(db, "SELECT n_sources FROM recommended") == 2
    db.resolve("[bmim][Tf2N]", "[C4mpyr][NTf2]")
    assert one(db, "SELECT count(*) FROM recommended") == 0
    assert one(db, f"SELECT recommended_value('{LIQUID}', 'density')") is None


def test_the_reference_liquid_is_recommended_at_the_median_of_its_sources(ilthermo_db, tmp_path):
    with ildb.open(shutil.copytree(ilthermo_db.path, tmp_path / "copy")) as db:
        db.curate()
        value = one(db, "SELECT recommended_value('[C6mim][NTf2]', 'density', 298.15, 101.325)")
    assert value == pytest.approx(1372.0, abs=0.5)
