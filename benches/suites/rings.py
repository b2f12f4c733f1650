"""Composite moduli beside our own quadratic algorithm modulo a prime, and factoring beside FLINT. Needs python-flint."""

import hashlib
import json
import sys
import time
from collections.abc import Callable, Iterator

import flint
from measure import RECURRA, Row, best

TERMS = 10**4
WORD_PRIME = 2**64 - 59


def noise(count: int, modulus: int) -> list[int]:
    data = hashlib.shake_128(b"rings").digest(16 * count)
    return [int.from_bytes(data[i : i + 16]) % modulus for i in range(0, len(data), 16)]


def request(field: str, terms: list[int], want: str, algorithm: str = "auto") -> str:
    keys = {"field": field, "sequences": [terms], "want": [want], "algorithm": algorithm, "threads": 1}
    return json.dumps({"task": "sequence", **keys})


def composite(work: str, modulus: int) -> Row:
    ours = best([RECURRA, "run"], request(f"ZZ/{modulus}", noise(TERMS, modulus), "minimal_polynomial"))
    prime = request(f"GF({WORD_PRIME})", noise(TERMS, WORD_PRIME), "minimal_polynomial", "berlekamp-massey")
    theirs = best([RECURRA, "run"], prime)
    note = f"{ours.seconds / theirs.seconds:.0f} times as long"
    return Row(work, "our berlekamp-massey modulo 2^64 - 59", ours.seconds, theirs.seconds, note=note)


def factoring(work: str, coefficients: list[int], prime: int = 0) -> Row:
    """Our time includes finding the polynomial from the terms 0, ..., 0, 1 and as many again."""
    degree = len(coefficients) - 1
    terms = [0] * (degree - 1) + [1]
    for _ in range(degree):
        term = -sum(c * earlier for c, earlier in zip(coefficients, terms[-degree:], strict=False))
        terms.append(term % prime if prime else term)
    ours = best([RECURRA, "run"], request(f"GF({prime})" if prime else "QQ", terms, "factors"))
    polynomial = flint.nmod_poly(coefficients, prime) if prime else flint.fmpz_poly(coefficients)
    start = time.perf_counter()
    factors = polynomial.factor()[1]
    seconds = time.perf_counter() - start
    if sorted(count for _, count in factors) != sorted(count for _, count in json.loads(ours.output)["factors"]):
        raise RuntimeError(f"{work}: the answers differ")
    return Row(work, "FLINT, the call alone", ours.seconds, seconds)


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    sys.set_int_max_str_digits(0)
    for name, modulus in [("2^64", 2**64), ("10^9", 10**9)]:
        if wanted(work := f"10^4 terms modulo {name}"):
            yield composite(work, modulus)
    polynomials = {
        "Swinnerton-Dyer's polynomial of degree 64": flint.fmpz_poly.swinnerton_dyer(6),
        "Swinnerton-Dyer's polynomial of degree 128": flint.fmpz_poly.swinnerton_dyer(7),
        "x^720 - 1": flint.fmpz_poly([-1, *[0] * 719, 1]),
    }
    for name, polynomial in polynomials.items():
        if wanted(work := f"factors of {name}"):
            yield factoring(work, [int(c) for c in polynomial.coeffs()])
    for prime in [2, 998244353]:
        if wanted(work := f"factors of degree 2000 over GF({prime})"):
            yield factoring(work, [*noise(2000, prime), 1], prime)
