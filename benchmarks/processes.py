"""Timing a whole process. Peak memory comes from wait4, so the benchmarks need Linux."""

import subprocess
import sys
from typing import NamedTuple

PANITIA = (sys.executable, "-m", "bot")


class Run(NamedTuple):
    seconds: float
    mib: float
    status: int

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.mib:,.0f} MiB"


# A child inherits its parent's peak memory, so a small process in between does the measuring.
_METER = """
import os, subprocess, sys, time
started = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_pid, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - started, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status))
"""


def measure(*command):
    seconds, mib, status = subprocess.check_output([sys.executable, "-c", _METER, *map(str, command)]).split()
    return Run(float(seconds), float(mib), int(status))


def median_of(runs):
    assert not any(run.status for run in runs), runs
    return sorted(runs)[len(runs) // 2]
