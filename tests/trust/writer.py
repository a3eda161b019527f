"""The ildb command, meeting with an accident: python writer.py ACCIDENT NUMBER --db DIR ..."""

import os
import resource
import signal
import sys
from pathlib import Path

from ildb.cli import main

accident, number = sys.argv.pop(1), int(sys.argv.pop(1))
database = sys.argv[2]
steps = 0


def watch(event, arguments):
    """Each renaming or deletion in the database is a step: only those change what is on disk."""
    global steps
    path = str(arguments[0]) if event in ("os.rename", "os.remove") else ""
    if not path.startswith(database) or "cache" in Path(path).parts[-2:] or not Path(path).exists():
        return
    steps += 1
    if steps == number and accident == "kill":
        os.kill(os.getpid(), signal.SIGKILL)
    if steps == number and accident == "pause":
        print("paused", flush=True)
        sys.stdin.readline()


if accident == "full":
    resource.setrlimit(resource.RLIMIT_FSIZE, (number, number))
sys.addaudithook(watch)
main()
