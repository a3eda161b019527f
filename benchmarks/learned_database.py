"""Build the curated database of all the public data, on which the shipped models are trained.

python benchmarks/learned_database.py DATABASE
"""

import sys
from pathlib import Path

from measure import public_data

import ildb

RECIPES = Path(__file__).parent.parent / "ingest" / "compilations"


def main(folder: str) -> None:
    replies, compilations = public_data() / "ilthermo", public_data() / "compilations"
    with ildb.open(folder) as db:
        db.init(empty=True)
        db.ingest(replies / "sets.zip", compounds=replies / "compounds.csv")
        for recipe in sorted(RECIPES.glob("*/*.toml")):
            file = compilations / recipe.relative_to(RECIPES).with_suffix(".csv")
            db.ingest(file, recipe=recipe, compounds=list(file.parent.glob("structures.csv")))
        db.curate()


if __name__ == "__main__":
    main(*sys.argv[1:])
