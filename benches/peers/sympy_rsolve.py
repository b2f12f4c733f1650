"""SymPy's rsolve on a case of tests/cases/solve.jsonl, given on standard input.

Prints the seconds inside rsolve, then its verdict: right, wrong, missed or refused.
"""

import json
import sys
import time
from typing import Any

import sympy  # type: ignore[import-not-found,import-untyped,unused-ignore]


def verdict(formula: Any, expected: dict[str, Any] | None, index: Any) -> str:
    if expected is None or formula is None:
        return "right" if expected is formula else "missed" if formula is None else "wrong"
    for n, value in enumerate(map(sympy.Rational, expected["values"]), expected["from"]):
        error = (formula.subs(index, n) - value).evalf(30)
        if not error.is_number or abs(error) > 1e-15 * (1 + abs(value)):
            return "wrong"
    return "right"


def main() -> None:
    case = json.load(sys.stdin)
    request = case["request"]
    index = sympy.Symbol("n", integer=True)
    names = {"n": index, **{name: sympy.Function(name) for name in request["functions"]}}
    equations = [[sympy.sympify(side, names) for side in text.split("=")] for text in request["equations"]]
    initial = dict(tuple(sympy.sympify(side, names) for side in text.split("=")) for text in request["initial"])
    start = time.perf_counter()
    try:
        (left, right), *_ = equations
        formula = sympy.rsolve(left - right, names[request["functions"][0]](index), initial)
    except (ValueError, NotImplementedError):
        print(time.perf_counter() - start, "refused")
        return
    print(time.perf_counter() - start, verdict(formula, case["terms"], index))


if __name__ == "__main__":
    main()
