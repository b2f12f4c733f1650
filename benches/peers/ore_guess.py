"""Prints the seconds of ore_algebra's `guess` on a file of terms, then the order and the degree that it finds."""

import importlib
import sys
import time
from pathlib import Path

sage = importlib.import_module("sage.all__sagemath_symbolics")
ore = importlib.import_module("ore_algebra")

terms = [sage.QQ(term) for term in Path(sys.argv[1]).read_text().split()]
ring = sage.ZZ if all(term.denominator() == 1 for term in terms) else sage.QQ
terms = [ring(term) for term in terms]
algebra = ore.OreAlgebra(ring["n"], "Sn")
# The first call loads the library.
ore.guess([ring(sage.binomial(2 * n, n)) for n in range(30)], algebra)
start = time.perf_counter()
operator = ore.guess(terms, algebra)
print(time.perf_counter() - start, operator.order(), operator.degree())
