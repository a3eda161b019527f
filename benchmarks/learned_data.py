"""The compilations on which the learned estimators and their peer are compared, and the folds."""

from functools import cache
from hashlib import sha256

import pandas as pd
from measure import public_data

from ildb.errors import UnknownLiquidError
from ildb.identify.structure import Structure, parse_structure
from ildb.properties import AMBIENT_P_KPA, ROOM_T_K

FOLDS = {"liquid": 5, "cation": 3, "anion": 3}
# File, column of values, and the factor to the stored unit.
FILES = {
    "density": ("qiu2025/density.csv", "d_kg m-3", 1),
    "viscosity": ("qiu2025/viscosity.csv", "n_mPas(o)", 1e-3),
    "speed_of_sound": ("mohan2023/speed_of_sound.csv", "SS-exp", 1),
    "surface_tension": ("qiu2025/surface_tension.csv", "s_mNm", 1e-3),
    "refractive_index": ("qiu2025/refractive_index.csv", "R", 1),
    "heat_capacity": ("qiu2025/heat_capacity.csv", "hc", 1),
    "electrical_conductivity": ("qiu2025/conductivity.csv", "Exp(S/m)", 1),
    "melting_point": ("qiu2025/melting_point.csv", "MP_K", 1),
    "thermal_conductivity": ("qiu2025/thermal_conductivity.csv", "TC/W m-1 K-1", 1),
}


@cache
def salt(smiles: str) -> Structure | None:
    try:
        structure = parse_structure(smiles)
    except UnknownLiquidError:
        return None
    return structure if structure.is_salt else None


@cache
def compilation(property: str) -> pd.DataFrame:
    """Every row of the property's file that is a salt, uncurated: wrong values are scored too."""
    name, column, factor = FILES[property]
    path = public_data() / "compilations" / name
    file = pd.read_csv(path, encoding="utf-8-sig").rename(columns={"T (K)": "T/K"})
    if "IonicLiuid" in file:
        structures = pd.read_csv(path.with_name("structures.csv"), index_col="name")
        file["Normalized SMILES"] = file["IonicLiuid"].map(structures["smiles"])
    rows = pd.DataFrame(
        {
            "smiles": file["Normalized SMILES"],
            "t_k": file.get("T/K", ROOM_T_K),
            "p_kpa": file["P/bar"] * 100 if "P/bar" in file else file.get("P (kPa)", AMBIENT_P_KPA),
            "value": file[column] * factor,
        }
    ).dropna()
    rows = rows[rows["smiles"].map(salt).notna()]
    return rows.assign(smiles=[salt(text).smiles for text in rows["smiles"]]).reset_index(drop=True)


@cache
def fold_of(smiles: str, split: str) -> int:
    """By the ions' skeletons, so no spelling or stereoisomer of a test liquid is trained on."""
    structure = parse_structure(smiles)
    ions = {
        "liquid": structure.cations + structure.anions,
        "cation": structure.cations[:1],
        "anion": structure.anions[:1],
    }[split]
    skeletons = ".".join(ion.key[:14] for ion in ions)
    return int.from_bytes(sha256(skeletons.encode()).digest()[:8]) % FOLDS[split]


def in_fold(rows: pd.DataFrame, split: str, fold: int) -> pd.Series:
    return rows["smiles"].map(lambda smiles: fold_of(smiles, split)) == fold
