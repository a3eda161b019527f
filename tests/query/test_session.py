import shutil

import duckdb
import pytest

import ildb

ONE = "liquid,T (K),density (kg/m3)\n[C4mim][PF6],298.15,1367"
OTHER = "liquid,T (K),density (kg/m3)\n[C4mim][BF4],298.15,1201"
COUNT = "SELECT count(predicted) FROM predictions WHERE estimator = 'density_gardas2008'"

PROMISED_COLUMNS = {
    "measurements": "measurement_id dataset_id source_id property value uncertainty t_k p_kpa "
    "phase n_components",
    "compounds": "name smiles inchikey formula molar_mass",
    "pure": "measurement_id dataset_id source liquid smiles cation anion property t_k p_kpa value "
    "uncertainty",
    "mixtures": "measurement_id dataset_id source property t_k p_kpa value "
    "smiles_1 x_1 smiles_2 x_2 smiles_3 x_3",
    "excess": "smiles_1 smiles_2 x_1 t_k p_kpa source excess_volume",
    "scores": "estimator property n liquids coverage mpd aard ard rmsd max_deviation",
    "flags": "measurement_id rule severity reason",
}


def test_the_public_columns(bundled):
    def columns(view):
        return set(bundled.sql(f"FROM {view}").columns)

    for view, promised in PROMISED_COLUMNS.items():
        assert set(promised.split()) <= columns(view)
    added = {"estimator", "predicted", "deviation_pct", "in_range", "in_sample"}
    assert columns("predictions") == columns("pure") | added
    assert columns("mixture_predictions") == columns("mixtures") | added
    assert columns("curated") == columns("pure")


def test_every_public_column_is_described(bundled):
    assert bundled.schema().filter("description IS NULL").select("view", "column").fetchall() == []


def test_every_view_works_on_an_empty_database(db):
    rows = {view: len(db.sql(f"FROM {view}").fetchall()) for view in db.views()}
    assert rows["pure"] == rows["predictions"] == 0 < rows["scores"]


def test_the_catalog_lists_views_that_no_query_has_named(db):
    assert set(db.views()) <= {name for (name,) in db.sql("SHOW TABLES").fetchall()}


def test_names_are_found_in_any_spelling(db, load):
    load(ONE)
    query = """WITH a AS (FROM "Pure") -- it's a comment
        SELECT 'it''s', count(*) FROM a, main.COMPOUNDS"""
    assert db.sql(query).fetchall() == [("it's", 1)]
    db.sql("CREATE VIEW mine AS FROM sources")
    db.sql("CREATE MACRO miss(a, b) AS rmse(a, b)")
    assert db.sql("SELECT miss(3, 1) FROM mine").fetchall() == [(2,)]


def test_a_users_tables_and_views_outlive_a_write(db, load):
    load(ONE)
    db.sql(f"CREATE TABLE before AS {COUNT}; CREATE VIEW now AS {COUNT}")
    load(OTHER, "other.csv")
    assert db.sql("FROM before, now").fetchall() == [(1, 2)]


def test_a_misspelled_view_gets_a_suggestion(db):
    with pytest.raises(ildb.IldbError, match=r"(?s)Catalog Error.*Did you mean predictions"):
        db.sql("FROM prediction")


@pytest.mark.parametrize(
    "harm", [shutil.rmtree, lambda cache: [p.write_text("x") for p in cache.iterdir()]]
)
def test_the_cache_is_rebuilt(db, load, harm):
    load(ONE)
    db.sql(COUNT)
    harm(db.path / "cache")
    with ildb.open(db.path) as again:
        assert again.sql(COUNT).fetchall() == [(1,)]


def test_a_snapshot_works_alone(bundled, tmp_path):
    bundled.snapshot(tmp_path / "it's.duckdb")
    moved = (tmp_path / "it's.duckdb").rename(tmp_path / "moved.duckdb")
    scores = "SELECT estimator, n, round(aard, 9) FROM scores ORDER BY ALL"
    with duckdb.connect(moved, read_only=True, config={"enable_external_access": False}) as alone:
        assert alone.sql(scores).fetchall() == bundled.sql(scores).fetchall()
        for view in bundled.views():
            count = f"SELECT count(*) FROM {view}"
            assert alone.sql(count).fetchall() == bundled.sql(count).fetchall()
        ((rho,),) = alone.sql("SELECT density_gardas2008_eq(284.18, 345, 298.15, 100)").fetchall()
        assert rho == pytest.approx(1369.49, abs=0.01)
