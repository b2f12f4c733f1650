"""Far terms beside python-flint, and closed forms beside SymPy's rsolve, on one thread.

Our times are of the whole process, printing included. The peers' leave out starting Python and its imports.
"""

import json
import sys
from collections.abc import Callable, Iterator

from measure import RECURRA, ROOT, Row, best, run

PRIME = 2**61 - 1

LIMIT = 20
"""Seconds after which SymPy is stopped; its row then gives a lower bound."""

RECURRENCES = {
    "Motzkin": [[3, 3], [5, 2], [4, 1], [1, 1]],
    "Apéry": [[-1, -3, -3, -1], [117, 231, 153, 34], [8, 12, 6, 1], [1, 5]],
}
"""p0, p1 and p2 of p2(n) a(n+2) = p1(n) a(n+1) + p0(n) a(n), then a(0) and a(1)."""


def far_term(work: str, recurrence: list[list[int]], index: int, prime: int | None) -> Row:
    p0, p1, p2 = (" + ".join(f"{c}*n^{power}" for power, c in enumerate(each)) for each in recurrence[:3])
    request = {
        "task": "system",
        "field": f"GF({prime})" if prime else "QQ",
        "threads": 1,
        "indices": ["n"],
        "functions": ["a"],
        "equations": [f"({p2})*a(n+2) = ({p1})*a(n+1) + ({p0})*a(n)"],
        "initial": [f"a({n}) = {value}" for n, value in enumerate(recurrence[3])],
        "reduce": [f"a({index})"],
    }
    ours = best([RECURRA, "run"], json.dumps(request))
    arguments = [json.dumps(recurrence), str(index), *([str(prime)] if prime else [])]
    seconds, term = run([sys.executable, ROOT / "benches/peers/flint_far_term.py", *arguments]).output.split()
    assert json.loads(ours.output)["reduced"] == [term], work
    peer = f"python-flint, {'baby and giant steps' if prime else 'binary splitting'}"
    return Row(work, peer, ours.seconds, float(seconds), note=f"{ours.peak_bytes >> 20} MiB")


def closed_form(work: str, line: str) -> Row:
    request = json.loads(line)["request"] | {"threads": 1, "want": ["closed_forms"]}
    ours = best([RECURRA, "run"], json.dumps(request))
    theirs = run([sys.executable, ROOT / "benches/peers/sympy_rsolve.py"], line, LIMIT)
    seconds, verdict = (str(LIMIT), "stopped") if theirs.stopped else theirs.output.split()
    return Row(work, "SymPy rsolve", ours.seconds, float(seconds), note=f"SymPy: {verdict}")


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for exponent, prime in [(6, None), (10, PRIME)]:
        for name, recurrence in RECURRENCES.items():
            if wanted(work := f"{name} number of index 10^{exponent}" + (" modulo 2^61 - 1" if prime else "")):
                yield far_term(work, recurrence, 10**exponent, prime)
    for line in (ROOT / "tests/cases/solve.jsonl").read_text().splitlines():
        case = json.loads(line)
        if "closed_forms" in case["expect"] and wanted(work := f"closed form: {case['about']}"):
            yield closed_form(work, line)
