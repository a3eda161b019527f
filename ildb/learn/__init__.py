"""Estimators fitted to measurements: training, prediction and screening."""

from functools import cache
from pathlib import Path
from zlib import crc32

SHIPPED_DIR = Path(__file__).parent / "shipped"
# Raise it when a change to the descriptors, kernels or equations makes stored models wrong.
FORMAT = 1


@cache
def shipped_digest() -> str:
    """Changes with the shipped models. A zip file's last bytes hold checksums of its members."""
    digest = FORMAT
    for path in sorted(SHIPPED_DIR.glob("*.npz")):
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - 8192, 0))
            digest = crc32(file.read(), digest)
    return f"{digest:08x}"
