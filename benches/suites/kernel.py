"""Changes of order, beside Singular's `fglm` and msolve's FGLM step."""

import json
import re
import site
import subprocess
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import RECURRA, ROOT, SCRATCH, Row, best, run

P = 65521
MSOLVE = Path(site.getsitepackages()[0]) / "sage_wheels/bin/msolve"


def katsura(count: int, squared: bool) -> Path:
    """The system in msolve's format. With the first variable squared it is not in shape position."""
    names = [f"x{i + 1}" for i in range(count)]

    def monomial(*indices: int) -> str:
        return "*".join(f"{names[i]}^{n * (2 if squared and i == 0 else 1)}" for i, n in Counter(indices).items())

    equations = ["+".join([monomial(0), *(f"2*{name}" for name in names[1:])]) + "-1"]
    for m in range(count - 1):
        pairs = (sorted((abs(k), abs(m - k))) for k in range(1 - count, count) if abs(m - k) < count)
        products = Counter(monomial(*pair) for pair in pairs)
        equations.append("+".join(f"{times}*{product}" for product, times in products.items()) + f"-{monomial(m)}")
    path = SCRATCH / f"katsura-{count}-{squared}.ms"
    path.write_text(f"{','.join(names)}\n{P}\n" + ",\n".join(equations) + "\n")
    return path


def grevlex_basis(system: Path) -> Path:
    """One polynomial to a line."""
    path = system.with_suffix(".basis")
    if not path.exists():
        printed = run([MSOLVE, "-g", "2", "-f", system]).output
        path.write_text(re.sub(r"\^1\b|,", "", printed[printed.index("[") + 1 : printed.index("]")]))
    return path


def terms(polynomial: str) -> dict[str, int]:
    found = re.findall(r"([+-]?)(\d*)\*?([^+-]*)", polynomial.replace(" ", ""))
    return {monomial: int(sign + (size or "1")) % P for sign, size, monomial in found if size or monomial}


def singular_fglm(names: list[str], basis: list[str]) -> tuple[list[str], float]:
    script = f"""system("--ticks-per-sec", 1000); ring source = {P}, ({",".join(names)}), dp;
        ideal given = {",".join(basis)}; attrib(given, "isSB", 1); ring target = {P}, ({",".join(names)}), lp; short = 0;
        int start = rtimer; ideal found = fglm(source, given); rtimer - start; string(simplify(found, 1)); quit;"""
    milliseconds, found = run(["Singular", "-q", "--no-tty", "--no-warn"], script).output.split()[-2:]
    return found.split(","), int(milliseconds) / 1000


def msolve_fglm(system: Path) -> float:
    """The mean of what msolve prints, which is rounded to hundredths."""
    command: list[str | Path] = [MSOLVE, "-v", "2", "-P", "2", "-f", system, "-o", SCRATCH / "msolve.out"]
    logs = [subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(3)]
    steps = [(log.stdout + log.stderr).split("fglm steps")[1] for log in logs]
    return sum(float(re.findall(r"overall\(cpu\) +([\d.]+)", step)[0]) for step in steps) / len(steps)


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for count, squared, work in [
        (10, False, "Katsura, 512"),
        (11, False, "Katsura, 1024"),
        (10, True, "not in shape, 1024"),
    ]:
        if not wanted(work):
            continue
        system, names = katsura(count, squared), [f"x{i + 1}" for i in range(count)]
        basis = grevlex_basis(system).read_text().split()
        keys = {
            "task": "kernel",
            "field": f"GF({P})",
            "variables": names,
            "order": "lex",
            "threads": 1,
            "trusted": True,
        }
        ours = best([RECURRA, "run"], json.dumps({**keys, "basis": basis, "basis_order": "grevlex"}))
        found, seconds = singular_fglm(names, basis)
        assert list(map(terms, json.loads(ours.output)["groebner_basis"])) == list(map(terms, found)), work
        yield Row(work, "Singular fglm", ours.seconds, seconds, "our whole process")
        if not squared:
            subprocess.run(
                ["cargo", "build", "--release", "--quiet", "--example", "change_of_order"], cwd=ROOT, check=True
            )
            command: list[str | Path] = [RECURRA.parent / "examples/change_of_order", f"GF({P})", grevlex_basis(system)]
            solver = min(float(run(command).output.split()[0]) for _ in range(3))
            yield Row(work, "msolve's FGLM step", solver, msolve_fglm(system), "our solver alone")
