"""Reduced `grevlex` bases beside msolve, as whole processes that read its input file and print the basis."""

import json
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path

from measure import RECURRA, SCRATCH, Row, best, on_two_threads

from suites.kernel import MSOLVE, katsura

P = 1073741827
Polynomial = frozenset[tuple[str, Fraction]]


def cyclic(count: int) -> tuple[list[str], list[str]]:
    names = [f"x{i + 1}" for i in range(count)]
    runs = [["*".join((2 * names)[start : start + length]) for start in range(count)] for length in range(1, count)]
    return names, [*map("+".join, runs), "*".join(names) + "-1"]


def economics(count: int) -> tuple[list[str], list[str]]:
    *names, last = (f"x{i + 1}" for i in range(count))
    sums = [[names[k - 1], *map("*".join, zip(names, names[k:], strict=False))] for k in range(1, count)]
    equations = ["+".join(f"{term}*{last}" for term in terms) + f"-{k + 1}" for k, terms in enumerate(sums)]
    return [*names, last], [*equations, "+".join(names) + "+1"]


def noonburg(count: int) -> tuple[list[str], list[str]]:
    names = [f"x{i + 1}" for i in range(count)]
    return names, ["+".join(f"10*{x}*{y}^2" for y in names if y != x) + f"-11*{x}+10" for x in names]


def system(name: str, count: int, characteristic: int) -> Path:
    if name == "Katsura":
        variables, _, *lines = katsura(count, False).read_text().splitlines()
    else:
        names, equations = {"cyclic": cyclic, "eco": economics, "Noonburg": noonburg}[name](count)
        variables, lines = ",".join(names), [",\n".join(equations)]
    path = SCRATCH / f"{name}-{count}-{characteristic}.ms"
    path.write_text("\n".join([variables, str(characteristic), *lines, ""]))
    return path


def monic(text: str, characteristic: int) -> Polynomial:
    """The first term leads."""
    terms = re.findall(r"(-?)([\d/]*)\*?([x\d*^]*)", re.sub(r"\^1\b|[\s()]", "", text))
    pairs = [(powers, Fraction(sign + (size or "1"))) for sign, size, powers in terms if size or powers]
    if characteristic:
        inverse = pow(int(pairs[0][1]), -1, characteristic)
        return frozenset((powers, c * inverse % characteristic) for powers, c in pairs)
    return frozenset((powers, c / pairs[0][1]) for powers, c in pairs)


def command(path: Path) -> list[str | Path]:
    return [RECURRA, "groebner", path, "--json", "--want=groebner_basis"]


def beside_msolve(work: str, path: Path, characteristic: int) -> Row:
    mine = best([*command(path), "--threads=1"])
    runs = {option: best([MSOLVE, "-g", "2", "-l", option, "-f", path]) for option in ("2", "44")}
    option, theirs = min(runs.items(), key=lambda entry: entry[1].seconds)
    printed = theirs.output[theirs.output.index("[") + 1 : theirs.output.index("]")].split(",")
    found = json.loads(mine.output)["groebner_basis"]
    if {monic(text, characteristic) for text in found} != {monic(text, characteristic) for text in printed}:
        raise RuntimeError(f"{work}: the basis differs from msolve's")
    note = f"peak {mine.peak_bytes >> 20} MiB against {theirs.peak_bytes >> 20}"
    return Row(work, f"msolve `-l {option}`", mine.seconds, theirs.seconds, note=note)


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    modular = [("cyclic", 8), ("Katsura", 11), ("eco", 12), ("Noonburg", 8)]
    rational = [("cyclic", 7), ("Katsura", 9), ("eco", 10), ("Noonburg", 6)]
    for characteristic, systems in [(P, modular), (0, rational)]:
        for name, count in systems:
            work = f"{name} in {count} variables over {f'GF({P})' if characteristic else 'QQ'}"
            if wanted(work):
                yield beside_msolve(work, system(name, count, characteristic), characteristic)
    for name, count, characteristic in [("cyclic", 8, P), ("Katsura", 11, P), ("cyclic", 7, 0)]:
        work = f"{name} in {count} variables over {f'GF({P})' if characteristic else 'QQ'}, two threads"
        if wanted(work):
            yield on_two_threads(work, command(system(name, count, characteristic)))
