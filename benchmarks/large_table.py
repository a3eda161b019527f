"""Time and memory of `ildb ingest` on a CSV of a million rows, against one of 100,000.

    python benchmarks/large_table.py

Each row has a liquid, a temperature, a pressure and two made-up values. Needs a Unix.
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import measure

ANIONS = ("BF4", "PF6", "NTf2", "Cl", "Br", "DCA", "OTf", "SCN", "MeSO4", "EtSO4")
LIQUIDS = [f"[C{n}mim][{anion}]" for n in range(1, 13) for anion in ANIONS]
VALUES_PER_ROW = 2
COUNT = "SELECT count(*) FROM pure"


def write_table(path: Path, rows: int) -> None:
    draw = random.Random(0)
    with path.open("w") as file:
        file.write("liquid,T (K),p (MPa),density (g/cm3),viscosity (mPa s)\n")
        for _ in range(rows):
            file.write(
                f"{draw.choice(LIQUIDS)},{draw.uniform(280, 360):.2f},{draw.uniform(0.1, 50):.1f},"
                f"{draw.uniform(1, 1.5):.5f},{draw.uniform(10, 900):.2f}\n"
            )


def ingest(folder: Path, rows: int) -> measure.Run:
    """One ingest into an empty database."""
    table, database = folder / f"{rows}.csv", folder / f"db{rows}"
    write_table(table, rows)
    measure.ildb(database, "init", "--empty")
    run = measure.ildb(database, "ingest", table)
    # In a process of its own, since a child's peak memory starts from its parent's.
    count = [sys.executable, "-m", "ildb", "--db", str(database), "sql", COUNT, "--format", "csv"]
    stored = int(subprocess.run(count, check=True, capture_output=True).stdout.split()[-1])
    if stored != rows * VALUES_PER_ROW:
        raise SystemExit(f"only {stored} values of {rows} rows were stored")
    return run


def main() -> None:
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (100_000, 1_000_000):
            run = ingest(Path(folder), rows)
            seconds.append(run.cpu_seconds)
            peak_gb = run.peak_mb / 1000
            print(f"{rows:>9,} rows: {run.cpu_seconds:5.1f} s of CPU, {peak_gb:.2f} GB at most")
    print(f"ten times the rows take {seconds[1] / seconds[0]:.1f} times as long")


if __name__ == "__main__":
    main()
