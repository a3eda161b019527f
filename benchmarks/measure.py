"""What the benchmarks share: the public data, and timing a whole process."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

BARE_QUERY = "import duckdb; duckdb.sql('SELECT 1').fetchall()"


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float


def public_data() -> Path:
    folder = os.environ.get("ILDB_TEST_DATA")
    if not folder:
        raise SystemExit("Set ILDB_TEST_DATA to the folder of public data.")
    return Path(folder)


def python(*arguments: object) -> Run:
    """Run Python to its end. The memory is the peak of its largest process."""
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"This failed: {' '.join(command)}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Run(time.perf_counter() - start, cpu_seconds, usage.ru_maxrss * bytes_per_unit / 1e6)


def ildb(database: Path, *arguments: object) -> Run:
    return python("-m", "ildb", "--db", database, *arguments)
