"""Runs a process under a limit on wall or processor time, and measures both. Needs Linux."""

import os
import resource
import select
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

CLOCKS = ("wall", "processor")
POLL_SECONDS = 0.02
# Between SIGTERM and SIGKILL, for a solver to print the best that it has.
GRACE_SECONDS = 5
# A process that sleeps uses no processor time, so it is stopped at this multiple of the limit.
SLEEP_FACTOR = 30
INTERRUPTED_STATUS = 128 + signal.SIGINT

interrupted = threading.Event()
"""Once set, every run ends with `KeyboardInterrupt`, on whichever thread it is."""


@dataclass(frozen=True)
class Limit:
    seconds: float
    clock: str = "wall"

    def reading(self, wall: float, processor: float) -> float:
        return wall if self.clock == "wall" else processor

    def passed(self, wall: float, processor: float) -> bool:
        return self.reading(wall, processor) >= self.seconds or wall >= SLEEP_FACTOR * self.seconds


@dataclass(frozen=True)
class Run:
    output: str
    errors: str
    code: int
    stopped: bool
    """Whether it reached the limit."""
    wall: float
    processor: float


def processor_seconds(pid: int) -> float:
    # The fields follow the program's name, which may hold spaces.
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    user, system = map(int, fields[11:13])
    return (user + system) / os.sysconf("SC_CLK_TCK")


def watch(pid: int, limit: Limit, start: float) -> bool:
    """Returns when the process has ended, and says whether it had to be stopped."""
    with os.fdopen(os.pidfd_open(pid)) as handle:

        def ends_within(seconds: float) -> bool:
            return bool(select.select([handle], [], [], seconds)[0])

        while not ends_within(POLL_SECONDS):
            wall = time.perf_counter() - start
            if interrupted.is_set() or limit.passed(wall, processor_seconds(pid)):
                os.killpg(pid, signal.SIGTERM)
                if not ends_within(GRACE_SECONDS):
                    os.killpg(pid, signal.SIGKILL)
                return True
    return False


def interrupt_on_signals() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: interrupted.set())


def run(command: Sequence[str | Path], limit: Limit, folder: Path | None = None) -> Run:
    if interrupted.is_set():
        raise KeyboardInterrupt
    # Files, since a full pipe would hold the solver up.
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        # In a group of its own, or Ctrl-C would pass for the end of its search.
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            cwd=folder,
            start_new_session=True,
        )
        # Ends the process even if this one is killed and cannot.
        most = int((limit.seconds + GRACE_SECONDS) * (os.cpu_count() or 1)) + 1
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (most, most))
        stopped = watch(process.pid, limit, start)
        _, status, usage = os.wait4(process.pid, 0)
        wall, processor = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
        process.returncode = os.waitstatus_to_exitcode(status)
        if interrupted.is_set():
            raise KeyboardInterrupt
        output.seek(0)
        errors.seek(0)
        out, err = (file.read().decode(errors="replace") for file in (output, errors))
    stopped = stopped or limit.passed(wall, processor)
    return Run(out, err, process.returncode, stopped, wall, processor)
