"""How long Redlich-Kister takes on every isotherm of a database, and how closely it fits.

    python benchmarks/fits.py DATABASE [MODEL ...]

DATABASE holds the public ILThermo sets; it is copied, not changed. Each time is that of a whole
`ildb fit` process, storing included. Name models to run those instead, or `all`.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import measure

import ildb
from ildb.fit.models import MODELS

SUMMARY = """
    SELECT property, unit, count(*) AS fits, sum(n)::BIGINT AS points,
        median(sigma) AS median_sigma, median(aard) AS median_aard,
        count(*) FILTER (has_pole) AS poles,
        count(*) FILTER (contains(note, 'swings far')) AS swinging
    FROM fits WHERE NOT published AND model = ? GROUP BY ALL ORDER BY fits DESC
"""


def report(folder: Path, model: str) -> None:
    run = measure.ildb(folder, "fit", model)
    print(f"\n{model}: {run.seconds:.1f} s ({run.cpu_seconds:.1f} s of CPU), {run.peak_mb:.0f} MB")
    with ildb.open(folder) as db:
        summary = db.sql(SUMMARY, [model]).df()
    print(summary.to_string(index=False, float_format="{:.3g}".format), flush=True)


def main(database: str, *models: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(database, Path(scratch) / "db"))
        for model in MODELS if models == ("all",) else models or ["redlich_kister"]:
            report(folder, model)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
