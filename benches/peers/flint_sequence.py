"""FLINT 3's Berlekamp-Massey on a file of terms: flint_sequence.py FILE P.

Prints the seconds spent inside FLINT, then the degree.
"""

import ctypes
import importlib.util
import sys
import time
from pathlib import Path


def main() -> None:
    package = importlib.util.find_spec("flint")
    if not package or not package.origin:
        sys.exit("install python-flint")
    flint = ctypes.CDLL(str(next((Path(package.origin).parents[1] / "python_flint.libs").glob("libflint*"))))
    flint.nmod_poly_degree.restype = ctypes.c_long
    flint.nmod_berlekamp_massey_V_poly.restype = ctypes.c_void_p
    terms = [int(term) for term in Path(sys.argv[1]).read_text().split()]
    array, state = (ctypes.c_ulong * len(terms))(*terms), ctypes.create_string_buffer(1024)

    start = time.perf_counter()
    flint.nmod_berlekamp_massey_init(state, ctypes.c_ulong(int(sys.argv[2])))
    flint.nmod_berlekamp_massey_add_points(state, array, ctypes.c_long(len(terms)))
    flint.nmod_berlekamp_massey_reduce(state)
    seconds = time.perf_counter() - start
    print(seconds, flint.nmod_poly_degree(ctypes.c_void_p(flint.nmod_berlekamp_massey_V_poly(state))))


if __name__ == "__main__":
    main()
