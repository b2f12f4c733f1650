"""The Python package beside the Rust call and beside galois, SymPy and Sage. It must be installed, optimised."""

import importlib
import random
import subprocess
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from measure import ROOT, SCRATCH, Row

P = 998244353


def fastest(call: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """The seconds of one call in the best of up to 20 rounds, as many as start within a second."""
    rounds: list[float] = []
    while len(rounds) < 20 and sum(rounds) < 1:
        start = time.perf_counter()
        for _ in range(repeats):
            result = call()
        rounds.append(time.perf_counter() - start)
    return min(rounds) / repeats, result


def rust_call(terms: list[int], field: str) -> tuple[float, list[int]]:
    path = SCRATCH / "python-terms.txt"
    path.write_text("\n".join(map(str, terms)))
    command = ["cargo", "bench", "--quiet", "--bench", "library_call", "--", str(path), field]
    seconds, coefficients = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
    return float(seconds), list(map(int, coefficients.split()))


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    recurra, numpy, galois, sympy = map(importlib.import_module, ("recurra", "numpy", "galois", "sympy"))
    sage = importlib.import_module("sage.all__sagemath_flint")
    in_sage = importlib.import_module("sage.matrix.berlekamp_massey").berlekamp_massey
    chance = random.Random(1)

    def beside(work: str, peer: str, ours: Callable[[], Any], theirs: tuple[float, list[Any]], repeats: int = 1) -> Row:
        seconds, answer = fastest(ours, repeats)
        if answer.coefficients != theirs[1]:
            raise RuntimeError(f"{work}: {peer} disagrees")
        return Row(work, peer, seconds, theirs[0])

    def of_galois(terms: Any, repeats: int) -> tuple[float, list[int]]:
        galois.berlekamp_massey(terms[:4])
        seconds, found = fastest(partial(galois.berlekamp_massey, terms, output="characteristic"), repeats)
        return seconds, found.coeffs.tolist()[::-1]

    def of_sage(terms: list[Any], repeats: int) -> tuple[float, list[int]]:
        seconds, found = fastest(partial(in_sage, terms), repeats)
        return seconds, list(map(int, found.list()))

    for p in (P, 2):
        if wanted(work := f"NumPy array of 10^6 terms over GF({p})"):
            # The bits of `random` obey a recurrence of order 19937.
            terms = numpy.random.default_rng(1).integers(p, size=10**6).tolist()
            ours = partial(recurra.sequence, numpy.array(terms), field=p, threads=1)
            yield beside(work, "the Rust call", ours, rust_call(terms, f"GF({p})"))
    if wanted(work := "ten terms over QQ"):
        terms = [1, 2, 5, 12, 29, 70, 169, 408, 985, 2378]
        ours = partial(recurra.sequence, terms)
        seconds, taps = fastest(partial(sympy.sequence(tuple(terms), (0, 9)).find_linear_recurrence, 10))
        yield beside(work, "SymPy", ours, (seconds, [-tap for tap in taps[::-1]] + [1]), 1000)
        yield beside(work, "Sage", ours, of_sage(terms, 10), 1000)
    for count, repeats in ((10, 100), (2000, 1)):
        if wanted(work := f"{count} terms over GF({P})"):
            terms = chance.choices(range(P), k=count)
            ours = partial(recurra.sequence, terms, field=P)
            yield beside(work, "galois", ours, of_galois(galois.GF(P)(terms), repeats), 10 * repeats)
            yield beside(work, "Sage", ours, of_sage(list(map(sage.GF(P), terms)), repeats), 10 * repeats)
