"""Families of loop integrals: each beside the minute that it may take, and the gains from sampling, threads and ranks.

Times are of the whole process, which prints the default answer as JSON. The rows for MPI need `mpirun`, and the
environment variable RECURRA_MPI, which names the command as built with `--features mpi`.
"""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from measure import RECURRA, ROOT, SCRATCH, Row, Run, best, run, twice_at_once

MINUTE = 60
PEER_LIMIT = 20
"""Seconds after which plain Buchberger is stopped; its row then gives a lower bound."""

FAMILIES = [
    "bubble",
    "vacuum-three-masses",
    "box",
    "triangle",
    "kite",
    "box-equal-masses",
    "triangle-off-shell",
    "box-two-masses",
    "box-three-masses",
    "pentagon",
    "sunrise-equal-masses",
    "sunrise-three-masses",
    "kite-three-lines",
    "kite-five-lines",
    "vertex",
    "tetrahedron",
]
LONG = "kite-two-lines"


def path(name: str) -> Path:
    return next(file for top in ["benches", "examples"] if (file := ROOT / top / f"integrals/{name}.rec").exists())


def command(name: str, *options: str) -> list[str | Path]:
    return [RECURRA, "system", path(name), "--json", *options]


def sizes(timed: Run) -> str:
    return f"answer {len(timed.output) / 1e6:.3g} MB, peak {timed.peak_bytes / 2**20:.0f} MiB"


def scaling(work: str, two: Run, one: Run, copies: Run) -> Row:
    if two.output != one.output:
        raise RuntimeError(f"{work}: the answers differ")
    # Amdahl's law, solved for the share of the work that a second core does not halve, with both cores busy.
    share = 2 * two.seconds / copies.seconds - 1
    note = f"two processes gain {2 * one.seconds / copies.seconds:.2f}x; serial share {share:.0%}; {sizes(two)}"
    return Row(work, "one thread", two.seconds, one.seconds, note)


def on_two_cores(work: str, arguments: list[str | Path]) -> Iterator[Row]:
    one = run([RECURRA, *arguments, "--threads", "1"])
    copies = twice_at_once([RECURRA, *arguments, "--threads", "1"])
    yield scaling(f"{work}, two threads", run([RECURRA, *arguments, "--threads", "2"]), one, copies)
    if program := os.environ.get("RECURRA_MPI"):
        (answer := SCRATCH / "ranks.json").unlink(missing_ok=True)
        local = ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
        as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
        ranks = run(["mpirun", "-n", "2", *local, *as_root, program, *arguments, "--threads", "1", "--output", answer])
        yield scaling(f"{work}, two MPI ranks", replace(ranks, output=answer.read_text()), one, copies)


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for name in filter(wanted, FAMILIES):
        ours = best(command(name))
        yield Row(name, "one minute", ours.seconds, MINUTE, note=sizes(ours))
    if wanted(work := "box, one thread"):
        ours = best(command("box", "--threads", "1"))
        theirs = run(command("box", "--threads", "1", "--algorithm", "plain-buchberger"), limit=PEER_LIMIT)
        if not theirs.stopped and theirs.output != ours.output:
            raise RuntimeError(f"{work}: the answers differ")
        yield Row(work, "plain Buchberger", ours.seconds, theirs.seconds, note="peer stopped" if theirs.stopped else "")
    if wanted(f"{LONG}, two cores"):
        yield from on_two_cores(LONG, command(LONG)[1:])
