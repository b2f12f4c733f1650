"""Ordinary first tries over QQ, none with a planted answer, beside the same request modulo one prime.

A ratio far below 1 is in order only where the answer is large, so the note gives its size.
"""

import functools
import json
import math
import random
from collections.abc import Callable, Iterator

from measure import RECURRA, Row, best, run

LIMIT = 120
Request = dict[str, object]


@functools.cache
def stirling(n: int, k: int) -> int:
    return k * stirling(n - 1, k) + stirling(n - 1, k - 1) if n and k else int(n == k)


@functools.cache
def eulerian(n: int, k: int) -> int:
    return (k + 1) * eulerian(n - 1, k) + (n - k) * eulerian(n - 1, k - 1) if n and k else int(k == 0)


def delannoy(n: int, k: int) -> int:
    return sum(math.comb(n, i) * math.comb(k, i) << i for i in range(n + 1))


def primes(count: int) -> list[int]:
    candidates = range(2, 20 * count)
    return [n for n in candidates if all(n % d for d in range(2, math.isqrt(n) + 1))][:count]


def partitions(count: int) -> list[int]:
    ways = [1] + [0] * (count - 1)
    for part in range(1, count):
        for total in range(part, count):
            ways[total] += ways[total - part]
    return ways


def two_digits(count: int, seed: int) -> list[int]:
    generator = random.Random(seed)
    return [generator.randrange(10, 100) for _ in range(count)]


def continued(terms: list[int], count: int) -> Request:
    """The next terms under the shortest recurrence, whose coefficients are long fractions."""
    relation = json.loads(run([RECURRA, "run"], json.dumps(sequences(terms))).output)["minimal_polynomial"]
    return {"task": "extend", "relations": [relation], "array": terms, "at": [[len(terms) + i] for i in range(count)]}


def table(entry: Callable[[int, int], int], side: int) -> Request:
    return {"task": "array", "array": [[entry(i, j) for j in range(side)] for i in range(side)]}


def sequences(*terms: list[int]) -> Request:
    return {"task": "sequence", "sequences": terms}


def triples(bound: int) -> Request:
    legs = [(a, b, math.isqrt(a * a + b * b)) for a in range(1, bound) for b in range(a, bound)]
    return {"task": "kernel", "points": [[a, b, c] for a, b, c in legs if a * a + b * b == c * c]}


SUMMARY: Request = {"want": ["linear_complexity", "unique", "surplus"]}
REQUESTS: dict[str, Callable[[], Request]] = {
    "Stirling numbers, 25x25": lambda: table(stirling, 25),
    "Stirling numbers, 30x30": lambda: table(stirling, 30),
    "Eulerian numbers, 20x20": lambda: table(eulerian, 20),
    "Pascal's triangle, 100x100": lambda: table(math.comb, 100),
    "Delannoy numbers, 60x60": lambda: table(delannoy, 60),
    "gcd(n, k), 30x30": lambda: table(math.gcd, 30),
    "gcd(n, k) as a period, 60x60": lambda: table(lambda n, k: math.gcd(n, k, 60), 60) | {"periodic": True},
    "two sequences of 601 two-digit terms": lambda: sequences(two_digits(601, 1), two_digits(601, 2)),
    "5 more after 400 two-digit terms": lambda: continued(two_digits(400, 3), 5),
    "1000 partition numbers": lambda: sequences(partitions(1000)),
    "300 Catalan numbers": lambda: sequences([math.comb(2 * n, n) // (n + 1) for n in range(300)]),
    "the Pythagorean triples with legs below 200": lambda: triples(200),
    "10000 primes, without the polynomial": lambda: sequences(primes(10000)) | SUMMARY,
    "10000 primes": lambda: sequences(primes(10000)),
}


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for work in filter(wanted, REQUESTS):
        request = REQUESTS[work]() | {"threads": 1}
        exact = best([RECURRA, "run"], json.dumps(request), LIMIT)
        modular = best([RECURRA, "run"], json.dumps(request | {"field": "GF(2147483647)"}))
        if not exact.stopped and request["task"] != "extend":
            key = "staircase" if request["task"] == "kernel" else "linear_complexity"
            assert json.loads(exact.output)[key] == json.loads(modular.output)[key]
        note = "stopped" if exact.stopped else f"{len(exact.output) / 1000:.0f} KB"
        yield Row(work, "ours modulo 2^31 - 1", exact.seconds, modular.seconds, note=note)
