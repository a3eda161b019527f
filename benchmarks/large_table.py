"""Time and memory of `ildb ingest` on a CSV of a million rows, against one of 100,000.

    python benchmarks/large_table.py

Each row has a liquid, a temperature, a pressure and two made-up values. Needs a Unix.
"""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

ANIONS = ("BF4", "PF6", "NTf2", "Cl", "Br", "DCA", "OTf", "SCN", "MeSO4", "EtSO4")
LIQUIDS = [f"[C{n}mim][{anion}]" for n in range(1, 13) for anion in ANIONS]
VALUES_PER_ROW = 2


def write_table(path: Path, rows: int) -> None:
    draw = random.Random(0)
    with path.open("w") as file:
        file.write("liquid,T (K),p (MPa),density (g/cm3),viscosity (mPa s)\n")
        for _ in range(rows):
            file.write(
                f"{draw.choice(LIQUIDS)},{draw.uniform(280, 360):.2f},{draw.uniform(0.1, 50):.1f},"
                f"{draw.uniform(1, 1.5):.5f},{draw.uniform(10, 900):.2f}\n"
            )


def measure(folder: Path, rows: int) -> tuple[float, float]:
    """The CPU seconds and the peak gigabytes of one ingest into an empty database."""
    table = folder / f"{rows}.csv"
    write_table(table, rows)
    ildb = [sys.executable, "-m", "ildb", "--db", str(folder / f"db{rows}")]
    subprocess.run([*ildb, "init", "--empty"], check=True, capture_output=True)
    process = subprocess.Popen([*ildb, "ingest", str(table)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    count = [*ildb, "sql", "SELECT count(*) FROM pure", "--format", "csv"]
    stored = int(subprocess.run(count, check=True, capture_output=True).stdout.split()[-1])
    if status or stored != rows * VALUES_PER_ROW:
        raise SystemExit(f"only {stored} values of {rows} rows were stored")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return usage.ru_utime + usage.ru_stime, peak_bytes / 1e9


def main() -> None:
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (100_000, 1_000_000):
            cpu_s, peak_gb = measure(Path(folder), rows)
            seconds.append(cpu_s)
            print(f"{rows:>9,} rows: {cpu_s:5.1f} s of CPU, {peak_gb:.2f} GB at most")
    print(f"ten times the rows take {seconds[1] / seconds[0]:.1f} times as long")


if __name__ == "__main__":
    main()
