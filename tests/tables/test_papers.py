"""The bundled database against the tables that it is built from, and against the papers."""

from pathlib import Path

import pytest

import ildb
from ildb.bundle import build

RECIPES = Path(__file__).parents[2] / "ingest" / "papers"


def test_the_bundled_database_is_what_its_recipes_give(bundled, tmp_path):
    build(RECIPES, tmp_path / "db")
    with ildb.open(tmp_path / "db") as rebuilt:
        for table in ("measurements", "datasets", "sources", "compounds", "names"):
            query = f"FROM stored_{table} ORDER BY ALL"
            assert bundled.sql(query).fetchall() == rebuilt.sql(query).fetchall(), (
                "rebuild parquet/ with: python -m ildb.bundle"
            )


@pytest.mark.parametrize(
    ("view", "author", "count"),
    [
        ("pure", "K.-H. Lee", 35 + 35 + 26),  # Tables 2, 3 and 4
        ("mixtures", "K.-H. Lee", 6 * 11 * 2),  # Table 8
        ("mixtures", "Y. Li", 12 * 8 * 2),  # Table 3
        ("pure", "M. H. Vakili", 29),  # Table 4
    ],
)
def test_each_table_is_whole(bundled, view, author, count):
    query = f"SELECT count(*) FROM {view} WHERE starts_with(source, '{author}')"
    assert bundled.sql(query).fetchall() == [(count,)]


def test_a_misprint_is_kept_and_noted(bundled):
    query = "SELECT remark FROM measurements WHERE value = 897.70 AND t_k = 303.15"
    ((remark,),) = bundled.sql(query).fetchall()
    assert "0.89700" in remark
