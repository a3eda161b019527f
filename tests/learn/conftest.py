"""A made-up world of salts whose properties follow known rules, to train on."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from ildb.identify.structure import salt_of

HEADS = {"n1cc[n+](C)c1": 52.0, "[N+]1(C)CCCC1": 68.0}
ANIONS = {
    "F[B-](F)(F)F": 60.0,
    "F[P-](F)(F)(F)(F)F": 80.0,
    "N#C[N-]C#N": 66.0,
    "O=S(=O)([O-])C(F)(F)F": 92.0,
    "O=S(=O)([N-]S(=O)(=O)C(F)(F)F)C(F)(F)F": 163.0,
}
CARBON_CM3_MOL = 22.0  # real salts have 17, so the shipped model cannot pass for a trained one


@pytest.fixture(scope="session")
def world():
    """Volumes add up over the ions and expand by 0.07 % per K; each liquid is about 0.3 % off."""
    random, rows = np.random.default_rng(1), []
    for head, carbons, anion in product(HEADS, range(2, 10), ANIONS):
        salt = salt_of("C" * carbons + head, anion)
        volume = HEADS[head] + CARBON_CM3_MOL * carbons + ANIONS[anion]
        bias = 1 + 0.003 * random.normal()
        for t_k in (288.15, 298.15, 323.15, 348.15):
            truth = 1000 * salt.molar_mass_g_mol / volume * np.exp(-7e-4 * (t_k - 298.15))
            rows.append((salt.smiles, "density", t_k, 101.325, truth * bias, "Lab A", truth))
    columns = ["smiles", "property", "t_k", "p_kpa", "value", "source", "truth"]
    table = pd.DataFrame(rows, columns=columns)
    return table.assign(is_test=table.index // 4 % 7 == 3)
