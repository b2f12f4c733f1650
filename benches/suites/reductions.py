"""Reductions at whole-number indices, on one thread and fully symbolic, with and without symmetries.

Times are of the whole process. FIRE is not packaged, so its rows need the environment variable RECURRA_FIRE: a command
that takes a request's file, runs FIRE on one thread, and prints JSON with FIRE's CPU `seconds`. Without it, each
reduction stands beside itself without symmetries.
"""

import json
import os
import shlex
from collections.abc import Callable, Iterator

from measure import RECURRA, ROOT, Row, best, run

from suites.integrals import on_two_cores, path

FAMILIES = ["kite", "banana", "three-loop-propagator", "double-box", "crossed-box"]


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for name in filter(wanted, FAMILIES):
        file = ROOT / f"benches/reductions/{name}.json"
        request = json.loads(file.read_text()) | {"threads": 1}
        ours = best([RECURRA, "run"], json.dumps(request))
        request["family"]["symmetries"] = False
        plain = best([RECURRA, "run"], json.dumps(request))
        counts = [len(json.loads(timed.output)["masters"]) for timed in (ours, plain)]
        note = f"{counts[0]} masters, and {counts[1]} without symmetries"
        if driver := os.environ.get("RECURRA_FIRE"):
            theirs = json.loads(run([*shlex.split(driver), file]).output)["seconds"]
            yield Row(name, "FIRE", ours.seconds, theirs, note=note)
            yield Row(f"{name}, no symmetries", "FIRE", plain.seconds, theirs)
        else:
            yield Row(name, "no symmetries", ours.seconds, plain.seconds, note=note)
    if wanted("pentabox, two cores"):
        target = ["--reduce", "J(1,1,1,1,1,1,1,1,-4,0,0)", "--limit", "samples=10^9"]
        yield from on_two_cores("pentabox at rank 4", ["integrals", path("pentabox"), "--json", *target])
