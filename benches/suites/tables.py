"""Finite tables beside FLINT's rank of one matrix of the staircase's size, and far terms beside NTL.

Our times are those of the whole command on one thread, reading and printing included.
"""

import functools
import itertools
import json
import math
import operator
import random
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence

import flint
from measure import RECURRA, ROOT, SCRATCH, Row, best

PRIME = 2**31 - 1
RANK = "FLINT nmod_mat_rank"

# The entries along the last axis, from a list of the other indices and a length.
Rows = Callable[[Sequence[tuple[int, ...]], int], list[list[int]]]


@functools.cache
def rank_seconds(size: int) -> float:
    generator = random.Random(size)
    matrix = flint.nmod_mat(size, size, [generator.randrange(PRIME) for _ in range(size * size)], PRIME)
    start = time.perf_counter()
    assert matrix.rank() == size
    return time.perf_counter() - start


def prime_exponentials(count: int, dimension: int) -> Rows:
    generator = random.Random(count)
    weights, *axes = ([generator.randrange(1, PRIME) for _ in range(count)] for _ in range(dimension + 1))

    def times(a: list[int], b: list[int]) -> list[int]:
        return [x * y % PRIME for x, y in zip(a, b, strict=True)]

    def entries(prefixes: Sequence[tuple[int, ...]], length: int) -> list[list[int]]:
        powers = [list(itertools.accumulate([axis] * (length - 1), times, initial=[1] * count)) for axis in axes]
        left = [functools.reduce(times, (powers[k][i] for k, i in enumerate(prefix)), weights) for prefix in prefixes]
        product = flint.nmod_mat(left, PRIME) * flint.nmod_mat(powers[-1], PRIME).transpose()
        return [[int(entry) for entry in row] for row in product.tolist()]

    return entries


def byte_exponentials(count: int, dimension: int, traced: bool) -> Rows:
    """Over GF(2^8), or the trace down to GF(2), in which each point brings its eight conjugates."""
    powers = list(itertools.accumulate(range(254), lambda x, _: x << 1 ^ (0x11D if x & 128 else 0), initial=1))
    scaled = [bytes([0] + [powers[(powers.index(x) + k) % 255] for x in range(1, 256)]) for k in range(255)]
    conjugates = [[scaled[powers.index(x) * (2**k - 1) % 255][x] for k in range(8)] for x in range(1, 256)]
    trace = bytes([0] + [functools.reduce(operator.xor, each) for each in conjugates])
    generator = random.Random(count)
    points: dict[tuple[int, ...], int] = {}
    while len(points) < (count // 8 if traced else count):
        logarithms = [generator.randrange(255) for _ in range(dimension)]
        orbit = {tuple((x << k) % 255 for x in logarithms) for k in range(8 if traced else 1)}
        if len(orbit) == (8 if traced else 1):
            points[min(orbit)] = generator.randrange(255)

    def entries(prefixes: Sequence[tuple[int, ...]], length: int) -> list[list[int]]:
        sums = [0] * len(prefixes)
        for (*outer, last), weight in points.items():
            row = bytes(powers[last * j % 255] for j in range(length))
            for k, prefix in enumerate(prefixes):
                factor = (weight + sum(map(operator.mul, outer, prefix))) % 255
                sums[k] ^= int.from_bytes(row.translate(scaled[factor]), "big")
        return [list(total.to_bytes(length, "big").translate(trace if traced else None)) for total in sums]

    return entries


def nested(entries: Rows, dimension: int, side: int, is_box: bool) -> object:
    """A box with this side, or the entries of total degree below it."""
    cube = itertools.product(range(side), repeat=dimension - 1)
    prefixes = [prefix for prefix in cube if is_box or sum(prefix) < side]
    by_prefix = dict(zip(prefixes, entries(prefixes, side), strict=True))

    def below(prefix: tuple[int, ...]) -> object:
        length = side if is_box else side - sum(prefix)
        return by_prefix[prefix][:length] if prefix in by_prefix else [below((*prefix, i)) for i in range(length)]

    return below(())


@functools.cache
def solve_seconds(field: str, count: int, dimension: int, side: int, is_box: bool, algorithm: str = "auto") -> float:
    """Checks that the answer is unique, consistent and of the planted size."""
    path = SCRATCH / f"table-{field}-{count}-{dimension}-{side}-{is_box}.json"
    if not path.exists():
        is_prime = field == f"GF({PRIME})"
        rows = (
            prime_exponentials(count, dimension) if is_prime else byte_exponentials(count, dimension, field == "GF(2)")
        )
        path.write_text(json.dumps(nested(rows, dimension, side, is_box)))
    keys = json.dumps({"task": "array", "field": field, "algorithm": algorithm, "threads": 1})
    result = best([RECURRA, "run"], f'{keys[:-1]}, "array": {path.read_text()}}}')
    answer = json.loads(result.output)
    assert (answer["linear_complexity"], answer["unique"], answer["consistent"]) == (count, True, True)
    return result.seconds


def far_term(work: str, order: int, index: int, prime: int) -> Row:
    generator = random.Random(order)
    lower, terms = ([generator.randrange(prime) for _ in range(order)] for _ in range(2))
    relation = f"x^{order} + " + " + ".join(f"{lower[k]}*x^{k}" for k in reversed(range(order)))
    request = {"task": "extend", "field": f"GF({prime})", "relations": [relation], "array": terms, "at": [[index]]}
    ours = best([RECURRA, "run"], json.dumps(request | {"threads": 1}))
    driver, source = SCRATCH / "ntl_term", ROOT / "benches/peers/ntl_term.cpp"
    flags = ["-O2", "-march=native", "-Wall", "-Wextra", "-Werror", "-pthread"]
    subprocess.run(["g++", *flags, source, "-lntl", "-lgmp", "-o", driver], check=True)
    term, seconds = best([driver], " ".join(map(str, [prime, index, order, *lower, *terms]))).output.split()
    assert json.loads(ours.output)["values"] == [term]
    return Row(work, "NTL PowerXMod", ours.seconds, float(seconds))


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    prime = f"GF({PRIME})"
    for shape, field, dimension, side, is_box, algorithm in [
        ("2 variables to degree 130", prime, 2, 131, False, "auto"),
        ("2 variables to degree 130, by sakata", prime, 2, 131, False, "sakata"),
        ("3 variables to degree 46", prime, 3, 47, False, "auto"),
        ("a box of 131^2", prime, 2, 131, True, "auto"),
        ("a box of 112^2, too small for a proposal", prime, 2, 112, True, "auto"),
        ("a box of 47^3", prime, 3, 47, True, "auto"),
        ("a box of 42^3, too small for a proposal", prime, 3, 42, True, "auto"),
        ("2 variables to degree 130", "GF(2)", 2, 131, False, "auto"),
        ("2 variables to degree 130", "GF(2^8)", 2, 131, False, "auto"),
        ("a box of 47^3", "GF(2)", 3, 47, True, "auto"),
        ("a box of 47^3", "GF(2^8)", 3, 47, True, "auto"),
    ]:
        if wanted(work := f"2000 exponentials over {field}, {shape}"):
            ours = solve_seconds(field, 2000, dimension, side, is_box, algorithm)
            yield Row(work, RANK, ours, rank_seconds(2000))

    def growth(count: int) -> float:
        return solve_seconds(prime, count, 2, 2 * math.isqrt(2 * count) + 5, False)

    for count in [1000, 2000, 4000, 8000]:
        if wanted(work := f"growth: {count} exponentials over {prime}, 2 variables"):
            note = f"exponent {math.log2(growth(count) / growth(count // 2)):.2f} since {count // 2}"
            yield Row(
                work, "our time for 500, scaled quadratically", growth(count), growth(500) * (count / 500) ** 2, note
            )
    if wanted(work := "term 10^18 of an order 10^5 recurrence over GF(998244353)"):
        yield far_term(work, 10**5, 10**18, 998244353)
