"""Plant faults in real data, curate, and count those found and the false alarms.

Usage: python benchmarks/planted_faults.py [--seed N] [--db DATABASE] [--sources N]

The data are ILThermo's replies under ILDB_TEST_DATA, or a copy of DATABASE. With --sources, only so
many randomly chosen sources stay, as in a small database. Where faults go, and which values agree
with their consensus, is decided here without the help of any rule.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from measure import public_data

import ildb

PER_KIND = 100
# Small faults are planted only in the properties that labs reproduce well enough to show them.
PRECISE = ("density", "refractive_index", "speed_of_sound")
AGREES_PCT = {"density": 0.5, "refractive_index": 0.25, "speed_of_sound": 0.75}
AGREES_OTHERWISE_PCT = 5

PURE = """
    WITH points AS (
        SELECT p.*, is_ambient(p.p_kpa) AS ambient
        FROM pure AS p JOIN stored_measurements AS m USING (measurement_id)
        WHERE p.property = m.property AND p.property <> 'melting_point' AND p.value > 0
    ),
    lines AS (
        SELECT
            compound_id, property, source_id, min(t_k) AS low, max(t_k) AS high, avg(t_k) AS t_k,
            avg(ln(value)) AS y, if(high - low > 1, regr_slope(ln(value), t_k), 0) AS slope
        FROM points WHERE ambient GROUP BY compound_id, property, source_id
    ),
    others AS (
        SELECT
            measurement_id, count(*) AS n_others,
            100 * (ln(any_value(value)) - median(y + slope * (p.t_k - l.t_k))) AS gap_pct
        FROM points AS p JOIN lines AS l USING (compound_id, property)
        WHERE ambient AND p.source_id <> l.source_id AND p.t_k BETWEEN low - 1 AND high + 1
        GROUP BY measurement_id
    )
    SELECT
        measurement_id, dataset_id, source_id, compound_id, property, value, t_k, n_others, gap_pct,
        smiles IS NOT NULL AS resolved,
        count(DISTINCT source_id) OVER (PARTITION BY compound_id, property) AS n_sources,
        count(*) OVER (PARTITION BY dataset_id) AS n_points
    FROM points LEFT JOIN others USING (measurement_id)
    ORDER BY measurement_id
"""
BINARIES = """
    SELECT
        measurement_id, dataset_id, x_1, x_2, molar_mass_1, molar_mass_2, value,
        amount_bases[1].basis AS basis, m.property = datasets.property AS as_stored
    FROM mixtures AS m JOIN datasets USING (dataset_id)
    WHERE m.n_components = 2 AND x_1 IS NOT NULL AND basis IN ('mole_fraction', 'mass_fraction')
    QUALIFY count(DISTINCT x_1) OVER (PARTITION BY dataset_id) >= 3
    ORDER BY measurement_id
"""


def plant_in_pure(pure: pd.DataFrame, rng: np.random.Generator) -> None:
    """Change `value`, and name the `kind` and the `fault`. A liquid gets one fault a property."""
    pure["kind"] = pure["fault"] = None
    taken = set()
    rows_of = pure.groupby("dataset_id").indices
    sets = pure.groupby("dataset_id").agg(
        liquid=("compound_id", "first"),
        **{name: (name, "first") for name in ("property", "n_sources", "n_points", "resolved")},
        gap_pct=("gap_pct", "median"),
    )
    precise = sets.property.isin(PRECISE)
    sound = sets.gap_pct.abs() < 0.5

    def signed(low, high):
        return 1 + rng.choice([-1, 1]) * rng.uniform(low, high) / 100

    def slip():
        return 10.0 ** rng.choice([-3, -1, 1, 3])

    kinds = (
        ("biased lab", precise & sound & (sets.n_sources >= 6), False, lambda: signed(2, 4)),
        (
            "another liquid",
            precise & sets.resolved & (sets.n_sources == 1),
            False,
            lambda: signed(20, 20),
        ),
        ("mistyped point", precise & (sets.n_points >= 5), True, lambda: signed(0.4, 2)),
        ("unit slip, series", sets.n_points >= 1, False, slip),
        ("unit slip, point", sets.n_points >= 2, True, slip),
    )
    for kind, eligible, single, factor in kinds:
        left = min(PER_KIND, -(-eligible.sum() // 8))
        for dataset_id in rng.permutation(sets.index[eligible]):
            key = (sets.liquid[dataset_id], sets.property[dataset_id])
            if left and key not in taken:
                taken.add(key)
                rows = rows_of[dataset_id]
                rows = rng.choice(rows, 1) if single else rows
                pure.loc[rows, "value"] *= factor()
                pure.loc[rows, ["kind", "fault"]] = kind, dataset_id
                left -= 1
    pure["touched"] = [key in taken for key in zip(pure.compound_id, pure.property, strict=True)]


def plant_swaps(binaries: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Some data sets with their mole or mass fraction given for the other component."""
    ids = binaries.dataset_id.unique()
    chosen = rng.choice(ids, min(PER_KIND, -(-len(ids) // 8)), replace=False)
    rows = binaries[binaries.dataset_id.isin(chosen)]
    by_mass = rows.basis == "mass_fraction"
    first = rows.x_2 * np.where(by_mass, rows.molar_mass_2 / rows.molar_mass_1, 1)
    second = rows.x_1 * np.where(by_mass, rows.molar_mass_1 / rows.molar_mass_2, 1)
    x_1 = first / (first + second)
    return rows.assign(x_1=x_1, x_2=1 - x_1, kind="swapped composition", fault=rows.dataset_id)


def plant_in_binaries(binaries: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """One mistyped value in each of some data sets."""
    sizes = binaries.groupby("dataset_id").value.transform("size")
    each = (
        binaries[binaries.as_stored & (sizes >= 8)].groupby("dataset_id").sample(random_state=rng)
    )
    rows = each.sample(min(PER_KIND, -(-len(each) // 8)), random_state=rng)
    errors = rng.choice([-1, 1], len(rows)) * rng.uniform(0.004, 0.02, len(rows))
    return rows.assign(
        value=rows.value * (1 + errors), kind="mistyped, in a mixture", fault=rows.dataset_id
    )


def keep_some_sources(db, count: int, rng: np.random.Generator) -> None:
    ids = [row[0] for row in db.sql("SELECT source_id FROM sources ORDER BY 1").fetchall()]
    with db._write() as transaction:
        kept = {"ids": rng.choice(ids, count, replace=False).tolist()}
        transaction.rewrite("datasets", "FROM stored_datasets WHERE source_id IN $ids", kept)
        within = "FROM stored_measurements SEMI JOIN stored_datasets USING (dataset_id)"
        transaction.rewrite("measurements", within)


def measure(db, rng: np.random.Generator) -> pd.DataFrame:
    """Print the figures, and return the planted values."""
    pure = db.sql(PURE).df()
    plant_in_pure(pure, rng)
    binaries = db.sql(BINARIES).df()
    swapped = plant_swaps(binaries, rng)
    mistyped = plant_in_binaries(binaries[~binaries.dataset_id.isin(swapped.dataset_id)], rng)
    with db._write() as transaction:
        for rows, columns in ((pure, ["value"]), (mistyped, ["value"]), (swapped, ["x_1", "x_2"])):
            changed = pa.Table.from_pandas(rows[["measurement_id", *columns]], preserve_index=False)
            transaction.update("measurements", "measurement_id", changed)
    db.curate()
    excluded = db.sql("SELECT measurement_id FROM flags WHERE severity <> 'note'").df()
    for rows in (pure, swapped, mistyped):
        rows["found"] = rows.measurement_id.isin(excluded.measurement_id)

    planted = pd.concat([pure[pure.kind.notna()], swapped, mistyped])
    faults = planted.groupby(["kind", "fault"]).found.mean() > 0.5
    print(f"{'':24}{'faults':>7}{'found, %':>10}{'values':>8}{'found, %':>10}")
    for kind in (*sorted(planted.kind.unique()), slice(None)):
        values = planted.set_index("kind").found.loc[[kind] if isinstance(kind, str) else kind]
        print(
            f"{kind if isinstance(kind, str) else 'all':24}{len(faults[kind]):7}"
            f"{100 * faults[kind].mean():10.1f}{len(values):8}{100 * values.mean():10.1f}"
        )
    untouched = pure[pure.kind.isna()]
    tolerance = untouched.property.map(AGREES_PCT).fillna(AGREES_OTHERWISE_PCT)
    agreeing = (untouched.n_others >= 2) & (untouched.gap_pct.abs() < tolerance)
    for label, chosen in (
        ("agree with their consensus", agreeing),
        ("are of liquids with one source", untouched.n_sources == 1),
    ):
        found = untouched.found[chosen]
        print(
            f"Excluded of {len(found):,} untouched values that {label}: {100 * found.mean():.2f} %"
        )
    return planted


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--db", type=Path)
    parser.add_argument("--sources", type=int)
    options = parser.parse_args()
    rng = np.random.default_rng(options.seed)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "db"
        if options.db:
            shutil.copytree(options.db, folder)
        with ildb.open(folder) as db:
            if not options.db:
                replies = public_data() / "ilthermo"
                db.init(empty=True)
                db.ingest(replies / "sets.zip", compounds=replies / "compounds.csv")
            if options.sources:
                keep_some_sources(db, options.sources, rng)
            measure(db, rng)


if __name__ == "__main__":
    main()
