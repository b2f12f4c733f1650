"""What the benchmark suites share: running a process, and a row of the table."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RECURRA = ROOT / "target/release/recurra"
SCRATCH = ROOT / "target/benches"


@dataclass(frozen=True)
class Run:
    """One finished process. `stopped` means that it was killed at its time limit."""

    seconds: float
    peak_bytes: int
    output: str
    stopped: bool = False


@dataclass(frozen=True)
class Row:
    """Two measurements taken side by side; `target` is the least ratio of `theirs` to `ours` that we aim for."""

    work: str
    peer: str
    ours: float
    theirs: float
    target: float | None = None
    note: str = ""


def run(command: Sequence[str | Path], stdin: str = "", limit: float = 3600) -> Run:
    """Times a whole process, which must succeed unless it reaches `limit` seconds."""
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as sink:
        source.write(stdin)
        source.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=sink)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        sink.seek(0)
        output = sink.read()
    if process.returncode and seconds < limit:
        raise RuntimeError(f"{command[0]} exited with {process.returncode}: {output[:300]}")
    return Run(seconds, usage.ru_maxrss * 1024, output, seconds >= limit)


def best(command: Sequence[str | Path], stdin: str = "", limit: float = 3600) -> Run:
    """The fastest of up to five runs, as many as start within two seconds."""
    runs = [run(command, stdin, limit)]
    while len(runs) < 5 and sum(each.seconds for each in runs) < 2:
        runs.append(run(command, stdin, limit))
    return min(runs, key=lambda each: each.seconds)
