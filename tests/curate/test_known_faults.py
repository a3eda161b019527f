"""Faults known from the papers' errata and the public data are found by the general rules."""

import shutil
from pathlib import Path

import pytest

import ildb

RECIPE = Path(__file__).parents[2] / "ingest" / "compilations" / "mohan2023" / "speed_of_sound.toml"


def findings(db, where):
    """How many values each rule excludes, among those that meet a condition."""
    query = f"""
        SELECT rule, count(*) FROM flags JOIN measurements USING (measurement_id)
        WHERE severity <> 'note' AND {where} GROUP BY rule
    """
    return dict(db.sql(query).fetchall())


@pytest.fixture(scope="module")
def curated(ilthermo_db, public_data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("curated") / "db"
    shutil.copytree(ilthermo_db.path, folder)
    sound = public_data / "compilations" / "mohan2023"
    with ildb.open(folder) as db:
        db.ingest(sound / "speed_of_sound.csv", recipe=RECIPE, compounds=sound / "structures.csv")
        db.curate()
        yield db


def test_the_faults_of_the_bundled_papers(bundled):
    assert findings(bundled, "value = 897.7") == {"off_curve": 1}
    assert findings(bundled, "property = 'density' AND x_1 = 0.02") == {"mixture_slope": 8}


def test_the_faults_of_the_public_data(curated):
    assert findings(curated, "value = 897.7 AND file LIKE '%IIBMU%'") == {"off_curve": 1}
    assert findings(curated, "reason LIKE '%hexafluoroantimonate%[PF6]%'") == {
        "structure_mismatch": 84
    }
    assert findings(curated, "reason LIKE '%[EMIM][MeSO3]%222.26%'") == {"structure_mismatch": 30}
    nitrate = (
        "compound_id_1 IN (SELECT compound_id FROM pure WHERE smiles = to_smiles('[N2222][NO3]'))"
    )
    assert findings(curated, f"property = 'melting_point' AND {nitrate}") == {
        "melting_discordant": 2
    }
    # The median of its 58 values at this temperature, which run from 1357 to 1391.
    density = curated.sql("SELECT recommended_value('[C6mim][NTf2]', 'density', 298.15)")
    assert density.fetchall()[0][0] == pytest.approx(1372.0, abs=0.5)
