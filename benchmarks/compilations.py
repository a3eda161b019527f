"""The share of each public compilation's rows that is stored with a structure, and why not all.

    python benchmarks/compilations.py FOLDER

FOLDER holds the files under the names of their recipes, such as qiu2025/density.csv.
"""

import csv
import sys
import tempfile
from pathlib import Path

import ildb

RECIPES = Path(__file__).parents[1] / "ingest" / "compilations"
STORED = "SELECT count(*), count(*) FILTER (smiles IS NOT NULL) FROM pure"


def count_rows(file: Path) -> int:
    with file.open(encoding="utf-8-sig", errors="replace", newline="") as stream:
        return sum(any(row) for row in csv.reader(stream)) - 1


def measure(file: Path, recipe: Path) -> tuple[int, int]:
    """Print the figures of one file, and return its rows and those that have a structure."""
    with tempfile.TemporaryDirectory() as folder, ildb.open(Path(folder, "db")) as db:
        db.init(empty=True)
        report = db.ingest(file, recipe=recipe)
        ((stored, resolved),) = db.sql(STORED).fetchall()
        counts = db.sql("SELECT liquid, count(*) FROM pure WHERE smiles IS NULL GROUP BY 1")
        unresolved = sorted(counts.fetchall())
    rows = count_rows(file)
    print(
        f"{recipe.parent.name}/{file.name}: {rows} rows, {stored} stored, "
        f"{resolved} resolved ({100 * resolved / rows:.2f} %)"
    )
    for name, count in unresolved:
        print(f"    {count} of {name}: {report.unresolved.get(name)}")
    for reject in report.rejects:
        print(f"    {reject}")
    return rows, resolved


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    counts = [
        measure(Path(sys.argv[1], recipe.parent.name, f"{recipe.stem}.csv"), recipe)
        for recipe in sorted(RECIPES.glob("*/*.toml"))
    ]
    rows, resolved = map(sum, zip(*counts, strict=True))
    print(f"in all: {resolved} of {rows} rows ({100 * resolved / rows:.2f} %)")


if __name__ == "__main__":
    main()
