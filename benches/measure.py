"""What the benchmark suites share: running a process, and a row of the table. Needs GNU time."""

import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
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
    """Two measurements taken side by side."""

    work: str
    peer: str
    ours: float
    theirs: float
    note: str = ""


def run(command: Sequence[str | Path], stdin: str = "", limit: float | None = None) -> Run:
    """Times a whole process, which must succeed unless it reaches `limit` seconds."""
    with tempfile.TemporaryDirectory() as folder:
        source, sink, peak = (Path(folder, name) for name in ("source", "sink", "peak"))
        source.write_text(stdin)
        # GNU time measures the child alone, where our own count would start from this process's size.
        wrapper = ["time", "-q", "-f", "%M", "-o", str(peak), *(["timeout", "-k", "1", str(limit)] if limit else [])]
        with source.open() as reader, sink.open("w") as writer:
            start = time.perf_counter()
            status = subprocess.run([*wrapper, *command], stdin=reader, stdout=writer, check=False).returncode
            seconds = time.perf_counter() - start
        stopped = limit is not None and seconds >= limit
        if status and not stopped:
            raise RuntimeError(f"{command[0]} exited with {status}: {sink.read_text()[:300]}")
        return Run(seconds, int(peak.read_text()) * 1024, sink.read_text(), stopped)


def fastest(attempt: Callable[[], Run]) -> Run:
    """Of as many runs as start within half a second, or of up to five within three seconds."""
    runs = [attempt()]
    while sum(each.seconds for each in runs) < (3 if len(runs) < 5 else 0.5):
        runs.append(attempt())
    return min(runs, key=lambda each: each.seconds)


def best(command: Sequence[str | Path], stdin: str = "", limit: float | None = None) -> Run:
    return fastest(lambda: run(command, stdin, limit))


def twice_at_once(command: Sequence[str | Path]) -> Run:
    """The slower of two copies side by side. Cores that share hardware take longer than one copy alone would."""
    with ThreadPoolExecutor(2) as pool:
        return fastest(lambda: max(pool.map(run, [command] * 2), key=lambda each: each.seconds))


def on_two_threads(work: str, command: Sequence[str | Path]) -> Row:
    """Beside one thread. The note has the most that the machine's second core can give."""
    two, one = (best([*command, "--threads", count]) for count in "21")
    if two.output != one.output:
        raise RuntimeError(f"{work}: the answer differs from that on one thread")
    ceiling = 2 * one.seconds / twice_at_once([*command, "--threads", "1"]).seconds
    return Row(work, "one thread", two.seconds, one.seconds, f"two processes gain {ceiling:.2f}x")
