"""The cost of crossing into the library: typed C calls beside Rust's, and Singular's plugin beside its fglm."""

import subprocess
from collections.abc import Callable, Iterator

from measure import ROOT, SCRATCH, Row, run

PREFIX = SCRATCH / "prefix"
BASIS = SCRATCH / "katsura-1024.ssi"

PREPARE = f"""
LIB "polylib.lib"; option(redSB);
ring r = 32003,x(1..11),dp; link file = "ssi:w {BASIS}.part"; write(file, std(katsura(11))); close(file);
"""

KATSURA = f"""
LIB "{PREFIX}/share/recurra/singular/recurra.lib"; system("--ticks-per-sec", 1000);
ring r = 32003,x(1..11),dp; ideal I = read("ssi:r {BASIS}"); attrib(I, "isSB", 1);
ring s = 32003,x(1..11),lp;
int start = rtimer; ideal ours = changeOrder(r, I); rtimer - start;
start = rtimer; ideal theirs = fglm(r, I); rtimer - start;
matrix(ours) == matrix(simplify(theirs, 1)) and vdim(ours) == 1024;
"""


def install() -> None:
    packages = ["--package", "recurra", "--package", "recurra-ffi", "--features", "recurra-ffi/timing"]
    subprocess.run(["cargo", "build", "--release", "--quiet", *packages], cwd=ROOT, check=True)
    run(["make", "-C", ROOT, "install", "BUILT=target/release", f"PREFIX={PREFIX}"])


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    install()
    for p in (998244353, 2):
        if wanted(work := f"typed C call, 10^6 terms over GF({p})"):
            times = run([ROOT / "target/release/typed-call", PREFIX / "lib/librecurra.so", str(p)]).output.split()
            yield Row(work, "the Rust call", float(times[0]), float(times[1]))
    if wanted(work := "Katsura, 1024 solutions, to lex inside Singular"):
        if not BASIS.exists():
            run(["Singular", "-q", "--no-rc"], PREPARE)
            BASIS.with_suffix(".ssi.part").rename(BASIS)
        ours, theirs, agree = run(["Singular", "-q", "--no-rc"], KATSURA).output.split()
        if agree != "1":
            raise RuntimeError("changeOrder and fglm disagree")
        yield Row(work, "fglm", int(ours) / 1000, int(theirs) / 1000, "conversions included")
