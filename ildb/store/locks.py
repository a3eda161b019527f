"""The writer's lock, and the readers' leases that keep their files from being deleted."""

import os
import sys
import warnings
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ildb.errors import IldbWarning, InputError, StoreError

if sys.platform != "win32":
    import fcntl

LOCK_NAME = "writer.lock"
DEFAULT_WAIT_S = 120.0


@contextmanager
def writer_lock(folder: Path) -> Iterator[None]:
    """Be the only writer. The system releases the lock of a process that dies."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / LOCK_NAME)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        wait_s = _wait_s()
        busy = f"another process is writing to {folder}"
        warnings.warn(f"{busy}; waiting up to {wait_s:g} s", IldbWarning, stacklevel=2)
        try:
            lock.acquire(timeout=wait_s)
        except Timeout:
            raise StoreError(
                f"{busy} and holds its lock; try again when it has finished, "
                "or set ILDB_LOCK_WAIT to more seconds"
            ) from None
    try:
        yield
    finally:
        lock.release()


def _wait_s() -> float:
    text = os.environ.get("ILDB_LOCK_WAIT")
    try:
        return float(text) if text else DEFAULT_WAIT_S
    except ValueError:
        raise InputError(f"ILDB_LOCK_WAIT is {text!r}, not a number of seconds") from None


class Lease:
    """A shared lock on the folder itself, which needs no right to write.

    Where the system has no such lock (Windows, some network drives), a lease is not seen.
    """

    def __init__(self, folder: Path) -> None:
        self._descriptor: int | None = None
        if sys.platform != "win32":
            with suppress(OSError):
                self._descriptor = os.open(folder, os.O_RDONLY)
                self._close = weakref.finalize(self, os.close, self._descriptor)
                fcntl.flock(self._descriptor, fcntl.LOCK_SH)

    def is_only_reader(self) -> bool:
        """Whether no one else holds a lease. Call it with the writer's lock held."""
        if sys.platform == "win32" or self._descriptor is None:
            return True
        try:
            fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)
        finally:
            with suppress(OSError):
                fcntl.flock(self._descriptor, fcntl.LOCK_SH)
        return True

    def release(self) -> None:
        if self._descriptor is not None:
            self._close()
            self._descriptor = None
