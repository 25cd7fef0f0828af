"""What the benchmarks of a campaign share."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

DEFAULT_PMC = Path(__file__).resolve().parent.parent / "build" / "pmc"


@dataclass
class Usage:
    """What a command cost, with all the processes that it waited for."""

    status: int
    wall_seconds: float
    processor_seconds: float
    # The processor time of the command itself, without its child processes.
    own_seconds: float
    peak_megabytes: float


def measure(command, **options):
    start = time.monotonic()
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, **options)
    # Read /proc before reaping the process: only there is its own time separate from its
    # children's.
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    wall = time.monotonic() - start
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    own = (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Usage(process.returncode, wall, usage.ru_utime + usage.ru_stime, own,
                 usage.ru_maxrss / 1024)


def campaign(pmc, *flags, under=(), **options):
    """Runs pmc fuzz, and gives its report and its cost."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        command = [*under, pmc, "fuzz", "--out", folder, *map(str, flags)]
        usage = measure(command, stderr=log, **options)
        if usage.status not in (0, 1):
            log.seek(0)
            sys.exit(log.read())
        return json.loads(Path(folder, "report.json").read_text()), usage
