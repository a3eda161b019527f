import json

import pytest

from ildb.estimators.wu2014 import FIT_FILE

NAME = "speed_of_sound_wu2014_refit"
SALT = "C[NH2+]CCO.CCC(=O)[O-]"


def speed(db, liquid, t_k=298.15):
    return db.sql(f"SELECT {NAME}(?, ?, 101.325)", [liquid, t_k]).fetchall()[0][0]


def test_it_has_the_form_of_wu(db):
    """With groups listed one by one, and the Tc of 738.08 K that Li 2015 gives for this salt."""
    fit = json.loads(FIT_FILE.read_text(encoding="utf-8"))
    cation = ["-CH3", "-NH2", "-CH2-", "-CH2-", "-OH (alcohol)"]
    total = sum(fit["groups"][f"cation {group}"] for group in cation)
    total += sum(fit["groups"][f"anion {group}"] for group in ("-CH3", "-CH2-", "-COO-"))
    cubic = sum(a * total**power for power, a in enumerate(fit["cubic_m_s"]))
    for t_k in (298.15, 343.15):
        assert speed(db, SALT, t_k) == pytest.approx(
            cubic * (1 - t_k / 738.08) ** 0.65359, rel=1e-5
        )
    assert speed(db, SALT) == pytest.approx(1638.4, rel=0.05)  # measured by Li


@pytest.mark.parametrize(
    "liquid",
    ["ethanol", "[Na+].[Cl-]", "CCCC[n+]1ccn(C)c1.[I-]", "C" * 80 + "[n+]1ccn(C)c1.[Cl-]"],
    ids=["no salt", "no ionic liquid", "a group without data", "far outside the sums"],
)
def test_what_it_was_not_fitted_for_is_null(db, liquid):
    assert speed(db, liquid) is None


def test_only_unseen_liquids_are_scored(db, load):
    load(f"""
        liquid,T (K),speed of sound (m/s)
        {SALT},298.15,1638.4
        CCCCCCCCC[n+]1ccn(C)c1.F[B-](F)(F)F,298.15,1480
    """)
    seen = f"SELECT in_sample FROM predictions WHERE estimator = '{NAME}' ORDER BY value"
    assert db.sql(seen).fetchall() == [(False,), (True,)]
    assert db.sql(f"SELECT n FROM scores WHERE estimator = '{NAME}'").fetchall() == [(1,)]
