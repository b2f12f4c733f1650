"""Guessing with the shape unknown, beside FriCAS and ore_algebra, and beside FLINT and PARI, which are told it.

Our time is that of the whole process on one thread; a peer's is that of its call alone. Reading megabytes of terms
takes longer than guessing, so the notes give our call alone too.
"""

import importlib.util
import json
import random
import re
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import comb
from pathlib import Path

from measure import RECURRA, ROOT, SCRATCH, Row, Run, best, run

from suites.sequence import library_call

P = 2**31 - 1
sys.set_int_max_str_digits(0)


def saved(name: str, make: Callable[[], Sequence[int | Fraction]]) -> Path:
    path = SCRATCH / f"guess-{name}.txt"
    if not path.exists():
        path.write_text("".join(f"{term}\n" for term in make()))
    return path


def binomial_sums(power: int, count: int) -> list[int]:
    return [sum(comb(n, k) ** power for k in range(n + 1)) for n in range(count)]


def value(polynomial: Sequence[int], n: int) -> int:
    total = 0
    for coefficient in polynomial:
        total = total * n + coefficient
    return total


def planted(order: int, degree: int, count: int, monic: bool) -> list[Fraction]:
    """With coefficients of two digits. A leading coefficient of 1 keeps the terms whole."""
    draw = random.Random(1).randint
    lower = [[draw(-99, 99) for _ in range(degree + 1)] for _ in range(order)]
    leading = [1] if monic else [draw(1, 99) for _ in range(degree + 1)]
    window, denominator = [draw(1, 99) for _ in range(order)], 1
    terms = list(map(Fraction, window))
    for n in range(count - order):
        last, scale = -sum(value(p, n) * term for p, term in zip(lower, window, strict=True)), value(leading, n)
        window, denominator = [*(term * scale for term in window[1:]), last], denominator * scale
        terms.append(Fraction(last, denominator))
    return terms


def planted_modular(order: int, degree: int, count: int) -> list[int]:
    import numpy as np

    draw = random.Random(1).randrange
    indices, values = np.arange(count, dtype=np.int64), np.zeros((order + 1, count), dtype=np.int64)
    for _ in range(degree + 1):
        values = (values * indices + np.array([[draw(P)] for _ in range(order + 1)])) % P
    terms = [draw(P) for _ in range(order)]
    for *lower, leading in values.T[: count - order].tolist():
        terms.append(-sum(c * term for c, term in zip(lower, terms[-order:], strict=True)) * pow(leading, -1, P) % P)
    return terms


def algebraic(order: int, degree: int, count: int) -> list[int]:
    """The root with f(0) = 0 of a polynomial with coefficients of two digits, whose slope there is 1."""
    script = f"""setrand(1); p = vector({order + 1}, i, sum(j = 0, {degree}, if(j || i > 2, random(199) - 99, i - 1)*x^j));
        at(q, f) = my(s = 0); forstep(i = #q, 1, -1, s = s*f + q[i]); s;
        slope = vector({order}, i, i*p[i + 1]); f = O(x); known = 1;
        while(known < {count}, known = min(2*known, {count}); f = truncate(f) + O(x^known); f -= at(p, f)/at(slope, f));
        for(n = 0, {count - 1}, print(polcoef(f, n)))"""
    return list(map(int, run(["gp", "-qf", "-s", "400M"], script + "\n").output.split()))


def ours(terms: Path, key: str, shape: tuple[int, int] | None, *options: str) -> Run:
    found = best([RECURRA, "guess", terms, "--json", "--threads", "1", "--want", key, *options])
    equation = json.loads(found.output)[key]
    if (equation and (equation["order"], equation["degree"])) != shape:
        raise RuntimeError(f"{terms.name}: not the shape {shape}: {found.output[-200:]}")
    return found


def call_alone(terms: Path) -> str:
    return f"; our call alone {float(run([library_call(), terms, 'QQ', 'guess']).output):.3g} s"


def fricas(terms: Path) -> float:
    """The second of two calls, since the first loads the library."""
    text = terms.read_text().split()
    domain = "FRAC INT" if any("/" in term for term in text) else "INT"
    call = "#guessPRec(l, [homogeneous(true)$GOPT])$GuessInteger"
    script = SCRATCH / "guess.input"
    lines = [f"l: List {domain} := [1, 1, 2, 5, 14, 42, 132, 429];", call, "l := [];"]
    lines += [f"l := cons({term}, l);" for term in reversed(text)]
    script.write_text("\n".join([*lines, ")set messages time on", call, ")quit", ""]))
    printed = run(["fricas", "-nosman"], f")read {script} )quiet\n)quit\n").output
    if re.findall(r"\(\d+\)\s+(\d+)", printed)[-1] == "0":
        raise RuntimeError(f"FriCAS found nothing in {terms.name}")
    return float(re.findall(r"Time:.*?([\d.]+) sec", printed, re.DOTALL)[-1])


def ore_algebra(terms: Path, shape: tuple[int, int]) -> float:
    seconds, *found = run([sys.executable, ROOT / "benches/peers/ore_guess.py", terms]).output.split()
    if tuple(map(int, found)) != shape:
        raise RuntimeError(f"ore_algebra found the shape {found} in {terms.name}")
    return float(seconds)


def pari(terms: Path, order: int, degree: int) -> float:
    script = f"""f = Ser(readvec("{terms}"), t); start = getabstime(); p = seralgdep(f, {order}, {degree});
        print(getabstime() - start, " ", p != 0)"""
    milliseconds, found = run(["gp", "-qf", "-s", "400M"], script.replace("\n", " ") + "\n").output.split()
    if found != "1":
        raise RuntimeError("PARI found nothing")
    return int(milliseconds) / 1000


def megabytes(found: Run) -> str:
    return f"{found.peak_bytes / 2**20:.0f} MiB"


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    rational: list[tuple[str, tuple[int, int], Callable[[], Sequence[int | Fraction]]]] = [
        ("10th powers of binomials, 350 terms", (5, 41), lambda: binomial_sums(10, 350)),
        ("12th powers of binomials, 600 terms", (6, 71), lambda: binomial_sums(12, 600)),
        ("order 10, degree 30, 372 integers", (10, 30), lambda: planted(10, 30, 372, monic=True)),
        ("order 10, degree 30, 372 fractions", (10, 30), lambda: planted(10, 30, 372, monic=False)),
    ]
    for work, shape, make in rational:
        if not wanted(work):
            continue
        terms = saved(re.sub(r"\W+", "-", work), make)
        found = ours(terms, "recurrence", shape)
        if shutil.which("fricas"):
            yield Row(work, "FriCAS", found.seconds, fricas(terms), note=megabytes(found) + call_alone(terms))
        if importlib.util.find_spec("ore_algebra"):
            yield Row(work, "ore_algebra", found.seconds, ore_algebra(terms, shape))

    field = ["--field", f"GF({P})"]
    if wanted(work := "order 30, degree 100, 3182 terms modulo 2^31 - 1"):
        terms = saved("modular", lambda: planted_modular(30, 100, 3182))
        found = ours(terms, "recurrence", (30, 100), *field)
        seconds, nullity = run(
            [sys.executable, ROOT / "benches/peers/flint_rank.py", terms, str(P), "30", "100"]
        ).output.split()
        if nullity != "1":
            raise RuntimeError(f"FLINT's kernel has dimension {nullity}")
        yield Row(work, "FLINT's rank", found.seconds, float(seconds), note=megabytes(found))

    if wanted(work := "algebraic, degrees 10 and 30, 372 terms"):
        terms = saved("algebraic", lambda: algebraic(10, 30, 372))
        found = ours(terms, "algebraic_equation", (10, 30))
        yield Row(work, "PARI's seralgdep", found.seconds, pari(terms, 10, 30), note=megabytes(found))

    yield from ten_times(wanted, field)


def ten_times(wanted: Callable[[str], bool], field: list[str]) -> Iterator[Row]:
    """Each beside our own time for 3182 terms."""
    for order, degree, bounds in [(30, 100, False), (30, 1020, True), (100, 310, True)]:
        if wanted(
            work := f"ten times: order {order}, degree {degree}, 31820 terms" + (", bounds given" if bounds else "")
        ):
            small = ours(saved("modular", lambda: planted_modular(30, 100, 3182)), "recurrence", (30, 100), *field)
            terms = SCRATCH / f"guess-{order}-{degree}.txt"
            if not terms.exists():
                terms.write_text("\n".join(map(str, planted_modular(order, degree, 31820))))
            options = ["--max-order", str(order), "--max-degree", str(degree)] if bounds else []
            found = ours(terms, "recurrence", (order, degree), *field, *options)
            yield Row(work, "a tenth of the terms", found.seconds, small.seconds, note=megabytes(found))
