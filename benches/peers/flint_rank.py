"""FLINT's rank of the matrix of one recurrence: flint_rank.py FILE P ORDER DEGREE.

Prints the seconds spent in the elimination, then the dimension of the kernel.
"""

import ctypes
import importlib.util
import sys
import time
from pathlib import Path

import numpy as np


def main() -> None:
    package = importlib.util.find_spec("flint")
    if not package or not package.origin:
        sys.exit("install python-flint")
    flint = ctypes.CDLL(str(next((Path(package.origin).parents[1] / "python_flint.libs").glob("libflint*"))))
    flint.nmod_mat_rank.restype = ctypes.c_long
    p, order, degree = map(int, sys.argv[2:])
    terms = np.array(Path(sys.argv[1]).read_text().split(), dtype=np.uint64)
    rows, columns = len(terms) - order, (order + 1) * (degree + 1)

    matrix = ctypes.create_string_buffer(256)
    flint.nmod_mat_init(matrix, ctypes.c_long(rows), ctypes.c_long(columns), ctypes.c_ulong(p))
    entries = np.ctypeslib.as_array(ctypes.POINTER(ctypes.c_uint64).from_buffer(matrix), (rows, columns))
    block = np.lib.stride_tricks.sliding_window_view(terms, order + 1)
    for start in range(0, columns, order + 1):
        entries[:, start : start + order + 1] = block
        block = block * np.arange(rows, dtype=np.uint64)[:, None] % np.uint64(p)

    began = time.perf_counter()
    rank = flint.nmod_mat_rank(matrix)
    print(time.perf_counter() - began, columns - rank)


if __name__ == "__main__":
    main()
