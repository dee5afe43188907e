"""Runs one command and measures it."""

import os
import select
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence


@dataclass(frozen=True)
class Measurement:
    status: int | None
    """The exit code, minus the signal that ended it, or None if it had to be killed."""
    output: str
    errors: str
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak resident size of the largest process."""


def measure(command: Sequence[str], limit: float, directory: Path | None = None) -> Measurement:
    """Kills the command and all that it started after `limit` seconds."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output,
                                       stderr=errors, cwd=directory, start_new_session=True)
        except OSError as error:
            raise SystemExit(f"cannot run {command[0]}: {error.strerror}")
        # Popen.wait(timeout) polls, which would blur times of a few milliseconds.
        handle = os.pidfd_open(process.pid)
        ended = False
        try:
            ended = bool(select.select([handle], [], [], limit)[0])
        finally:
            os.close(handle)
            if not ended:
                os.killpg(process.pid, signal.SIGKILL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        return Measurement(process.returncode if ended else None,
                           output.read().decode(errors="replace"),
                           errors.read().decode(errors="replace"), seconds,
                           usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
