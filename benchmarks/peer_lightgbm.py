"""The peer: LightGBM on ln(value), from each ion's RDKit descriptors and Morgan counts, T and p."""

from functools import cache

import lightgbm
import numpy as np
import pandas as pd
from rdkit import Chem, rdBase
from rdkit.Chem import Descriptors, rdFingerprintGenerator

from ildb.identify.structure import parse_structure

TREES = 1000
LEARNING_RATE = 0.04
MOST_POINTS_A_LIQUID = 30
_MORGAN = rdFingerprintGenerator.GetMorganGenerator(radius=2, fpSize=1024)


@cache
def ion_features(smiles: str) -> np.ndarray:
    mol = Chem.MolFromSmiles(smiles)
    with rdBase.BlockLogs():
        descriptors = list(Descriptors.CalcMolDescriptors(mol, missingVal=np.nan).values())
    counts = _MORGAN.GetCountFingerprintAsNumPy(mol)
    return np.concatenate([np.clip(descriptors, -1e30, 1e30), counts]).astype(np.float32)


def features(rows: pd.DataFrame) -> np.ndarray:
    salts = [parse_structure(smiles) for smiles in rows["smiles"]]
    return np.hstack(
        [
            np.array([ion_features(salt.cations[0].smiles) for salt in salts]),
            np.array([ion_features(salt.anions[0].smiles) for salt in salts]),
            rows[["t_k", "p_kpa"]].to_numpy(np.float32),
        ]
    )


def fit(rows: pd.DataFrame) -> lightgbm.Booster:
    rows = rows.sample(frac=1, random_state=0).groupby("smiles").head(MOST_POINTS_A_LIQUID)
    settings = {"learning_rate": LEARNING_RATE, "num_threads": 1, "verbose": -1}
    data = lightgbm.Dataset(features(rows), np.log(rows["value"].to_numpy()))
    return lightgbm.train(settings | {"force_row_wise": True}, data, TREES)


def predict(model: lightgbm.Booster, rows: pd.DataFrame) -> np.ndarray:
    return np.exp(model.predict(features(rows), num_threads=1))
