"""Each kind of benchmark at its own size and at ten times that, beside the growth that its method predicts.

The limits are raised, since some of the larger problems are past the defaults. A run is stopped after LIMIT seconds.
"""

import json
import math
import random
from collections.abc import Callable, Iterator
from pathlib import Path

import flint
from measure import RECURRA, SCRATCH, Row, Run, best

from suites import kernel, periodic, tables

LIMIT = 900
P = periodic.P
Arguments = list[str | Path]


def saved(text: str | bytes) -> Path:
    path = SCRATCH / "scale.in"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def request(**keys: object) -> Arguments:
    return ["run", saved(json.dumps(keys))]


def draws(count: int, p: int) -> list[int]:
    generator = random.Random(count)
    return [generator.randrange(p) for _ in range(count)]


def terms(p: int) -> Callable[[int], Arguments]:
    return lambda count: ["sequence", saved("\n".join(map(str, draws(count, p)))), "--field", f"GF({p})"]


def bits(count: int) -> Arguments:
    # The carries of the product hide the Mersenne Twister's own recurrence.
    data = bytes(word * 0x9E3779B1 >> 24 & 255 for word in draws(count // 8, 2**32))
    return ["sequence", saved(data), "--format", "bytes", "--bit-order", "msb"]


def rational(order: int) -> Arguments:
    taps, values = [tap - 99 for tap in draws(order, 199)], draws(order + 1, 99)[1:]
    while len(values) < 2 * order + 10:
        values.append(sum(tap * value for tap, value in zip(taps, values[-order:], strict=True)))
    return ["sequence", saved("\n".join(map(str, map(flint.fmpz, values))))]


def period(make: Callable[[int], periodic.Array], p: int, want: list[str]) -> Callable[[int], Arguments]:
    return lambda entries: ["run", saved(periodic.request(make(round(math.sqrt(entries))), p, want))]


def katsura(solutions: int) -> Arguments:
    basis = kernel.grevlex_basis(kernel.katsura(solutions.bit_length(), False))
    return ["kernel", "--basis", basis, "--field", f"GF({P})", "--order", "lex", "--trusted"]


def points(count: int) -> Arguments:
    values = draws(3 * count, 32003)
    return request(task="kernel", field="GF(32003)", points=[values[i::count] for i in range(count)])


def table(dimension: int, count: int, side: int, is_box: bool) -> Arguments:
    array = tables.nested(tables.prime_exponentials(count, dimension), dimension, side, is_box)
    return request(task="array", field=f"GF({tables.PRIME})", array=array)


def segment(dimension: int) -> Callable[[int], Arguments]:
    def degree(count: int) -> int:
        return next(d for d in range(count) if math.comb(d + dimension, d) >= count)

    return lambda count: table(dimension, count, 2 * degree(count) + 5, False)


def far_term(order: int) -> Arguments:
    p = 998244353
    relation = f"x^{order} + " + " + ".join(f"{c}*x^{order - 1 - k}" for k, c in enumerate(draws(order, p)))
    return request(task="extend", field=f"GF({p})", relations=[relation], array=draws(order + 1, p)[1:], at=[[10**18]])


def far_shift(shift: int) -> Arguments:
    equations = ["(n+1-k)*b(n+1,k) = (n+1)*b(n,k)", "(k+1)*b(n,k+1) = (n-k)*b(n,k)"]
    return request(task="system", indices=["n", "k"], functions=["b"], equations=equations, reduce=[f"b(n+{shift},k)"])


def repeated_factor(side: int) -> periodic.Array:
    return periodic.filtered(side, periodic.CURVE, 5)


# The work, its two sizes, how to state it, and the exponent of the size in the method's cost.
KINDS: list[tuple[str, int, int, Callable[[int], Arguments], float]] = [
    ("terms over GF(998244353)", 10**6, 10**7, terms(998244353), 1.15),
    ("terms over GF(2^31 - 1)", 10**6, 10**7, terms(2**31 - 1), 1.15),
    ("terms over GF(2^60 - 93)", 10**6, 10**7, terms(2**60 - 93), 1.15),
    ("bits", 10**7, 10**8, bits, 1.15),
    ("order over QQ", 200, 2000, rational, 3),
    ("entries of a period over GF(65521)", 60**2, 190**2, period(lambda n: periodic.noise(n, P), P, periodic.ALL), 2),
    (
        "entries of a period of half rank",
        60**2,
        180**2,
        period(lambda n: periodic.planted(n, n * n // 2), P, periodic.ALL),
        3,
    ),
    ("entries of a period over GF(2)", 90**2, 285**2, period(lambda n: periodic.noise(n, 2), 2, periodic.ALL), 2),
    ("entries of a period with a repeated factor", 256**2, 810**2, period(repeated_factor, 2, periodic.ALL), 2),
    ("entries of a period, complexity alone", 1024**2, 3240**2, period(lambda n: periodic.noise(n, 2), 2, []), 2),
    ("solutions of Katsura's system", 512, 4096, katsura, 3),
    ("points in 3 variables", 2000, 20000, points, 3),
    ("exponentials in 2 variables", 2000, 20000, segment(2), 2),
    ("exponentials in 3 variables", 2000, 20000, segment(3), 2.7),
    ("entries of a box of 2000 exponentials", 131**2, 414**2, lambda n: table(2, 2000, math.isqrt(n), True), 1),
    ("order of a recurrence, term 10^18", 10**5, 10**6, far_term, 1.1),
    ("steps in the shift of a binomial coefficient", 30, 300, far_shift, 4),
]


def solve(arguments: Arguments) -> Run:
    raised = [f"--limit={name}=10^10" for name in ["size", "answer_bytes", "expansion", "staircase"]]
    return best([RECURRA, *arguments, "--json", "--threads", "1", *raised], limit=LIMIT)


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for kind, size, larger, state, exponent in KINDS:
        if wanted(work := f"{size} to {larger} {kind}"):
            small, large = solve(state(size)), solve(state(larger))
            peaks = f"{small.peak_bytes >> 20} to {large.peak_bytes >> 20} MiB"
            answers = f"answer {len(small.output) / 1e6:.2g} to {len(large.output) / 1e6:.2g} MB"
            note = f"from {small.seconds:.3g} s, {peaks}, {answers}" + (", stopped" if large.stopped else "")
            yield Row(
                work, f"size^{exponent:g}", large.seconds, small.seconds * (larger / size) ** exponent, note
            )
