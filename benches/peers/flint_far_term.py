"""A far term of p2(n) a(n+2) = p1(n) a(n+1) + p0(n) a(n) on python-flint: flint_far_term.py RECURRENCE INDEX [PRIME].

RECURRENCE is the JSON list [p0, p1, p2, [a(0), a(1)]], with polynomials constant first. Over the integers it uses
binary splitting, and modulo a prime baby and giant steps. Prints the seconds, then the term.
"""

import json
import math
import sys
import time
from typing import Any

import flint  # type: ignore[import-not-found,import-untyped,unused-ignore]

Block = tuple[Any, Any, Any, Any, Any]
"""A 2 x 2 matrix by rows, and its denominator."""


def times(later: Block, earlier: Block) -> Block:
    a, b, c, d, q = later
    e, f, g, h, r = earlier
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h, q * r


def product(polynomials: list[Any], start: Any, low: int, high: int) -> Block:
    """The steps from start + low up to start + high, where start is a number or a variable."""
    if high - low == 1:
        p0, p1, p2 = (polynomial(start + low) for polynomial in polynomials)
        return 0 * p2, p2, p0, p1, p2
    middle = (low + high) // 2
    return times(product(polynomials, start, middle, high), product(polynomials, start, low, middle))


def splitting(recurrence: list[list[int]], index: int) -> str:
    *coefficients, (first, second) = recurrence
    a, b, _, _, denominator = product([flint.fmpz_poly(each) for each in coefficients], 0, 0, index)
    return str((a * first + b * second) // denominator)


def giant_steps(recurrence: list[list[int]], index: int, prime: int) -> str:
    *coefficients, (first, second) = recurrence
    ring = flint.fmpz_mod_poly_ctx(prime)
    polynomials = [ring(each) for each in coefficients]
    stride = math.isqrt(index // max(polynomial.degree() for polynomial in polynomials))
    starts = list(range(0, index - stride + 1, stride))
    giant = product(polynomials, ring.gen(), 0, stride)
    blocks = list(zip(*(entry.multipoint_evaluate(starts) for entry in giant), strict=True))
    if index % stride:
        blocks.append(product(polynomials, 0, index - index % stride, index))
    state: Block = (first, 0, second, 0, 1)
    for block in blocks:
        state = times(block, state)
    return str(int(state[0] / state[4]))


def main() -> None:
    recurrence, index = json.loads(sys.argv[1]), int(sys.argv[2])
    start = time.perf_counter()
    term = giant_steps(recurrence, index, int(sys.argv[3])) if sys.argv[3:] else splitting(recurrence, index)
    print(time.perf_counter() - start, term)


if __name__ == "__main__":
    main()
