"""Periodic arrays, beside FLINT's rank of the matrix of all shifts."""

import json
import random
import time
from collections.abc import Callable, Iterator

import flint
from measure import RECURRA, Row, Run, best

Array = list[list[int]]
P = 65521


def noise(n: int, p: int) -> Array:
    rng = random.Random(n)
    return [[rng.randrange(p) for _ in range(n)] for _ in range(n)]


def planted(n: int, rank: int) -> Array:
    """A sum of `rank` characters over GF(P), where n divides P - 1."""
    rng, root = random.Random(rank), pow(17, (P - 1) // n, P)
    spectrum = flint.nmod_mat(n, n, P)
    for position in rng.sample(range(n * n), rank):
        spectrum[position // n, position % n] = rng.randrange(1, P)
    powers = [pow(root, k, P) for k in range(n)]
    fourier = flint.nmod_mat([[powers[i * j % n] for j in range(n)] for i in range(n)], P)
    return [[int(entry) for entry in row] for row in (fourier * spectrum * fourier).tolist()]


def filtered(n: int, factor: list[tuple[int, int]], power: int) -> Array:
    """Binary noise times a power of the polynomial with these exponents."""
    rows, mask = [int("".join(map(str, row)), 2) for row in noise(n, 2)], 2**n - 1
    for _ in range(power):
        product = [0] * n
        for i, j in factor:
            product = [own ^ (row << j | row >> n - j) & mask for own, row in zip(product, rows[i:] + rows[:i])]
        rows = product
    return [[row >> j & 1 for j in range(n)] for row in rows]


def differences(array: Array) -> Array:
    """The array times x y - 1."""
    return [[a - b for a, b in zip(row, above[-1:] + above)] for row, above in zip(array, array[-1:] + array)]


def request(array: Array, p: int, want: list[str]) -> str:
    keys = {"task": "array", "periodic": True, "field": f"GF({p})", "threads": 1}
    return json.dumps({**keys, "array": array, "want": ["linear_complexity", *want]})


def flint_rank(array: Array, p: int) -> tuple[int, float]:
    n = len(array)
    shifts = [[e for row in array[i:] + array[:i] for e in row[j:] + row[:j]] for i in range(n) for j in range(n)]
    matrix, start = flint.nmod_mat(shifts, p), time.perf_counter()
    return matrix.rank(), time.perf_counter() - start


def note(ours: Run) -> str:
    return f"complexity {json.loads(ours.output)['linear_complexity']}, {ours.peak_bytes >> 20} MiB"


ALL = ["relations", "staircase"]
SLOPE, CURVE = [(0, 0), (1, 0), (0, 1)], [(0, 0), (1, 1), (2, 0), (0, 3)]
SIDE_BY_SIDE: list[tuple[str, Callable[[], Array], int]] = [
    ("60x60 over GF(65521)", lambda: noise(60, P), P),
    ("60x60, planted rank 300", lambda: planted(60, 300), P),
    ("60x60, planted rank 1800", lambda: planted(60, 1800), P),
    ("60x60, planted rank 3300", lambda: planted(60, 3300), P),
    ("60x60 over GF(2), repeated factor", lambda: filtered(60, CURVE, 6), 2),
]
# Far beyond the peer, whose time at 60x60 stands beside them for scale.
LARGE: list[tuple[str, Callable[[], Array], int, list[str]]] = [
    ("90x90 over GF(2)", lambda: noise(90, 2), 2, ALL),
    ("256x256 over GF(2), complexity", lambda: noise(256, 2), 2, []),
    ("256x256 over GF(2), repeated factor, complexity", lambda: filtered(256, CURVE, 37), 2, []),
    ("256x256 over GF(2), repeated factor", lambda: filtered(256, CURVE, 5), 2, ALL),
    ("243x243 over GF(3)", lambda: noise(243, 3), 3, ALL),
    ("1024x1024 over GF(2), complexity", lambda: noise(1024, 2), 2, []),
    ("1024x1024 over GF(2), repeated factor, complexity", lambda: filtered(1024, CURVE, 37), 2, []),
    ("1023x1023 over GF(2), complexity", lambda: filtered(1023, SLOPE, 1), 2, []),
    ("1024x1024 over GF(65521)", lambda: noise(1024, P), P, ALL),
    ("1024x1024 over GF(65521), differences, complexity", lambda: differences(noise(1024, P)), P, []),
    ("1008x1008, planted rank 1000", lambda: planted(1008, 1000), P, ALL),
]


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for work, make, p in SIDE_BY_SIDE:
        if wanted(work):
            ours, (rank, seconds) = best([RECURRA, "run"], request(make(), p, ALL)), flint_rank(make(), p)
            assert json.loads(ours.output)["linear_complexity"] == rank, work
            yield Row(work, "FLINT rank", ours.seconds, seconds, note(ours))
    scale = 0.0
    for work, make, p, want in LARGE:
        if wanted(work):
            ours, scale = best([RECURRA, "run"], request(make(), p, want)), scale or flint_rank(noise(60, P), P)[1]
            yield Row(work, "FLINT rank at 60x60", ours.seconds, scale, note(ours))
