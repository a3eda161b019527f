"""Fit the atom volumes from which curation starts, and show how well they serve alone.

Usage: python benchmarks/curate_volumes.py DATABASE

The fit is to the curated densities near 298.15 K of pure liquids and of the ends of mixtures.
"""

import sys

import numpy as np
from scipy.optimize import least_squares

import ildb
from ildb.curate.additivity import VOLUMES_CM3_MOL, atom_counts

DENSITIES = """
    WITH ambient AS (
        SELECT smiles, t_k, p_kpa, value FROM curated WHERE property = 'density'
        UNION ALL
        SELECT if(x_1 = 1, smiles_1, smiles_2), t_k, p_kpa, value
        FROM mixtures WHERE property = 'density' AND (x_1 = 1 OR x_2 = 1)
    )
    SELECT smiles, any_value(is_ionic_liquid), 1000 * any_value(molar_mass) / median(value)
    FROM ambient JOIN compounds USING (smiles)
    WHERE abs(t_k - 298.15) <= 5.1 AND is_ambient(p_kpa) AND (is_ionic_liquid OR NOT is_salt)
    GROUP BY smiles ORDER BY smiles
"""


def main() -> None:
    smiles, ionic, volumes = map(
        np.array, zip(*ildb.open(sys.argv[1]).sql(DENSITIES).fetchall(), strict=True)
    )
    shares = np.array([atom_counts(text) for text in smiles]) / volumes[:, None]
    start = np.linalg.lstsq(shares, np.ones(len(shares)))[0]
    fitted = least_squares(lambda v: shares @ v - 1, start, loss="cauchy", f_scale=0.02).x
    print({name: round(float(v), 2) for name, v in zip(VOLUMES_CM3_MOL, fitted, strict=True)})
    for label, chosen in (("ionic liquids", ionic), ("molecular liquids", ~ionic)):
        median, most = np.percentile(abs(shares[chosen] @ fitted - 1) * 100, [50, 95])
        print(f"{chosen.sum()} {label}: median error {median:.1f} %, 95 % within {most:.1f} %")


if __name__ == "__main__":
    main()
