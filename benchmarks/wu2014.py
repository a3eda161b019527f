"""Refit the form of Wu 2014 to the public speeds of sound, and cross-validate it by liquid.

python benchmarks/wu2014.py            prints the figures
python benchmarks/wu2014.py --write    also replaces the parameters that ildb ships
"""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from measure import public_data
from numpy.polynomial import Polynomial
from scipy.optimize import least_squares

import ildb
from ildb.estimators import wu2014
from ildb.estimators.critical_properties import boiling_and_critical_temperature
from ildb.identify.structure import Structure, parse_structure

RECIPE = Path(__file__).parents[1] / "ingest/compilations/mohan2023/speed_of_sound.toml"
FOLDS = 10
RIDGE = 0.03  # per km/s of a group's value; most groups occur in a few liquids only
OUTLIER = 0.02  # a relative deviation beyond this counts linearly


class Liquid(NamedTuple):
    structure: Structure
    t_k: np.ndarray
    u0_m_s: np.ndarray  # each measured speed, divided by (1 - T/Tc)^0.65359


def read_liquids() -> tuple[list[Liquid], int]:
    """The liquids that the groups cover, and how many there are in all."""
    folder = public_data() / "compilations/mohan2023"
    with tempfile.TemporaryDirectory() as scratch, ildb.open(Path(scratch) / "db") as db:
        db.ingest(folder / "speed_of_sound.csv", recipe=RECIPE, compounds=folder / "structures.csv")
        db.ingest(*sorted((public_data() / "thermoml").glob("*.xml")))
        rows = db.sql(
            "SELECT smiles, list(t_k), list(value) FROM pure WHERE property = 'speed_of_sound' "
            "AND is_ambient(p_kpa) AND cation IS NOT NULL GROUP BY smiles ORDER BY smiles"
        ).fetchall()
    liquids = []
    for smiles, t_k, u_m_s in rows:
        structure = parse_structure(smiles)
        temperatures = boiling_and_critical_temperature(structure)
        if wu2014.ion_groups(structure) and temperatures and np.isfinite(temperatures["tc_k"]):
            factor = (1 - np.array(t_k) / temperatures["tc_k"]) ** wu2014.EXPONENT
            liquids.append(Liquid(structure, np.array(t_k), u_m_s / factor))
    return liquids, len(rows)


def fit(liquids: list[Liquid]) -> dict[str, Any]:
    """Each liquid counts once. A group's value is a part common to both ions, plus an ion's own."""
    counted = [wu2014.ion_groups(liquid.structure) or {} for liquid in liquids]
    names = sorted(set().union(*counted))
    bare = [name.split(" ", 1)[1] for name in names]
    parts = np.c_[np.eye(len(names)), np.equal.outer(bare, sorted(set(bare)))]
    counts = np.array([[groups.get(name, 0) for name in names] for groups in counted])
    centred = (counts - counts.mean(0)) @ parts
    u0_km_s = np.array([np.median(liquid.u0_m_s) for liquid in liquids]) / 1000
    penalty = np.diag([0, 0.01, 0.01, *[RIDGE] * parts.shape[1]])

    def cubic(p: np.ndarray) -> Polynomial:
        return Polynomial([p[0], 1, p[1], p[2]])  # a slope of 1 fixes the scale of the groups

    def residuals(p: np.ndarray) -> np.ndarray:
        return np.r_[cubic(p)(centred @ p[3:]) / u0_km_s - 1, penalty @ p]

    def jacobian(p: np.ndarray) -> np.ndarray:
        g = centred @ p[3:]
        slopes = np.c_[g**0, g**2, g**3, cubic(p).deriv()(g)[:, None] * centred]
        return np.r_[slopes / u0_km_s[:, None], penalty]

    start = np.r_[u0_km_s.mean(), np.zeros(len(penalty) - 1)]
    p = least_squares(residuals, start, jacobian, loss="soft_l1", f_scale=OUTLIER).x
    values = (parts @ p[3:]).round(6)
    sums = counts @ values
    t_k = np.concatenate([liquid.t_k for liquid in liquids])
    return {
        "cubic_m_s": (1000 * cubic(p)(Polynomial([-sums.mean(), 1]))).coef.round(3).tolist(),
        "sum_range": [round(sums.min() - 1e-6, 6), round(sums.max() + 1e-6, 6)],
        "t_k": [t_k.min(), t_k.max()],
        "groups": dict(zip(names, values.tolist(), strict=True)),
        "liquids": sorted(wu2014.digest(liquid.structure) for liquid in liquids),
    }


def ratios(fitted: dict[str, Any], liquids: list[Liquid]) -> list[np.ndarray]:
    """Predicted over measured, for each of the liquids that gets a prediction."""
    found = [(wu2014.parameters_by(fitted, liquid.structure), liquid) for liquid in liquids]
    return [given["u0_m_s"] / liquid.u0_m_s for given, liquid in found if given]


def fold_of(liquid: Liquid) -> int:
    """By the skeleton in the InChIKey, so that stereoisomers are held out together."""
    return int(liquid.structure.inchikey[:14], 36) % FOLDS


def report(label: str, found: list[np.ndarray]) -> None:
    by_liquid = [100 * np.mean(abs(ratio - 1)) for ratio in found]
    points = np.concatenate(found)
    print(
        f"{label}: {len(found)} liquids, {len(points)} values; AARD "
        f"{100 * np.mean(abs(points - 1)):.2f} % by value, {np.mean(by_liquid):.2f} % by liquid "
        f"(median {np.median(by_liquid):.2f} %, worst {max(by_liquid):.1f} %)"
    )


def main() -> None:
    liquids, n_measured = read_liquids()
    print(f"The groups give a Tc for {len(liquids)} of {n_measured} salts.")
    held_out = []
    for fold in range(FOLDS):
        fitted = fit([liquid for liquid in liquids if fold_of(liquid) != fold])
        held_out += ratios(fitted, [liquid for liquid in liquids if fold_of(liquid) == fold])
    fitted = fit(liquids)
    report("Fitted", ratios(fitted, liquids))
    report("Held out", held_out)
    misses = abs(np.log(np.concatenate(held_out)))
    weights = np.concatenate([np.full(len(ratio), 1 / len(ratio)) for ratio in held_out])
    half_width = float(np.quantile(misses, 0.9, weights=weights, method="inverted_cdf"))
    print(f"90 % of held-out values lie within {half_width:.3f} in ln(u).")
    if "--write" in sys.argv:
        text = json.dumps({"half_width": round(half_width, 3), **fitted}, indent=1)
        wu2014.FIT_FILE.write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
