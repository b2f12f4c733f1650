"""Shortest recurrences beside NTL, FLINT 3 and PARI/GP. Needs libntl-dev, pari-gp and python-flint."""

import hashlib
import json
import random
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from pathlib import Path

from measure import RECURRA, ROOT, SCRATCH, Row, Run, best, on_two_threads, run

WORD_PRIMES = {"998244353": 998244353, "2^31 - 1": 2**31 - 1, "2^60 - 93": 2**60 - 93}
PRIMES = {"2": 2, **WORD_PRIMES, "2^127 - 1": 2**127 - 1, "2^255 - 19": 2**255 - 19}
# Each name's characteristic and, for an extension, its Conway polynomial, constant first.
CALL_FIELDS: dict[str, tuple[int, list[int]]] = {
    **{name: (p, []) for name, p in PRIMES.items()},
    "2^8": (2, [1, 0, 1, 1, 1, 0, 0, 0, 1]),
    "2^16": (2, [1, 0, 1, 1, 0, 1, *[0] * 10, 1]),
    "3^5": (3, [1, 2, 0, 0, 0, 1]),
}


@cache
def ntl() -> Path:
    program, source = SCRATCH / "ntl_sequence", ROOT / "benches/peers/ntl_sequence.cpp"
    if not program.exists() or program.stat().st_mtime < source.stat().st_mtime:
        flags = ["-O2", "-march=native", "-Wall", "-Wextra", "-Werror", "-pthread"]
        subprocess.run(["g++", *flags, str(source), "-lntl", "-lgmp", "-o", str(program)], check=True)
    return program


@cache
def library_call() -> str:
    command = ["cargo", "build", "--release", "--bench", "library_call", "--message-format=json"]
    messages = map(json.loads, subprocess.check_output(command, cwd=ROOT, text=True).splitlines())
    return str(next(m["executable"] for m in messages if m.get("target", {}).get("name") == "library_call"))


def command(path: Path, field: str) -> list[str | Path]:
    return [RECURRA, "sequence", path, "--field", field, "--threads", "1", "--json"]


def solve(path: Path, field: str) -> Run:
    return best(command(path, field))


def noise(name: str, size: int, exponent: int) -> Path:
    """Random terms whose recurrence is unique, since the peers answer no others."""
    path, draft = SCRATCH / f"noise-{size}-{exponent}.txt", SCRATCH / "draft.txt"
    width, seeds = size.bit_length() // 8 + 2, count()
    while not path.exists():
        # Not the Mersenne Twister, whose bits obey a recurrence of order 19937.
        data = hashlib.shake_128(str(next(seeds)).encode()).digest(width * 10**exponent)
        with draft.open("w") as file:
            file.writelines(f"{int.from_bytes(data[i : i + width]) % size}\n" for i in range(0, len(data), width))
        if json.loads(run(command(draft, f"GF({name})")).output)["unique"]:
            draft.rename(path)
    return path


def coefficients(answer: str) -> list[int]:
    """Those of a minimal polynomial over a prime field or the integers, constant first."""
    parsed = json.loads(answer)
    values = [0] * (parsed["linear_complexity"] + 1)
    for sign, number, x, power in re.findall(r"(-?) ?(?=[\dx])(\d*)\*?(x?)\^?(\d*)", parsed["minimal_polynomial"]):
        values[int(power or 1) if x else 0] = int(sign + (number or "1"))
    return values


def agree(work: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise RuntimeError(f"the answers differ on {work}")


def whole_process(work: str, name: str, p: int, exponent: int) -> Row:
    path = noise(name, p, exponent)
    ours, theirs = solve(path, f"GF({name})"), best([ntl(), path, str(p)])
    agree(work, coefficients(ours.output), [int(c) for c in theirs.output.split()])
    if p == 2:
        return Row(work, "NTL", ours.seconds, theirs.seconds)
    seconds, degree = run([sys.executable, ROOT / "benches/peers/flint_sequence.py", path, str(p)]).output.split()
    agree(work, json.loads(ours.output)["linear_complexity"], int(degree))
    (fastest, peer), (slowest, other) = sorted([(theirs.seconds, "NTL"), (float(seconds), "FLINT")])
    return Row(work, peer, ours.seconds, fastest, f"{other} {slowest:.3g} s")


def rational(work: str) -> Row:
    generator = random.Random(1)
    taps, terms = ([generator.randint(10, 99) * generator.choice([-1, 1]) for _ in range(200)] for _ in range(2))
    while len(terms) < 410:
        terms.append(sum(tap * term for tap, term in zip(taps, terms[-200:], strict=True)))
    path = SCRATCH / "order-200.txt"
    path.write_text("".join(f"{term}\n" for term in terms))
    script = f's = readvec("{path}"); f = denominator(bestapprPade(Ser(s, x, #s))); print(Vec(f / polcoef(f, 0)))'
    ours, theirs = solve(path, "QQ"), best(["gp", "-q", "-f", "-s", "1G"], script)
    agree(work, coefficients(ours.output), json.loads(theirs.output))
    return Row(work, "PARI `bestapprPade`", ours.seconds, theirs.seconds)


def calls(work: str, name: str) -> Row:
    p, modulus = CALL_FIELDS[name]
    times = []
    for exponent in range(1, 5):
        path = noise(name, p ** max(1, len(modulus) - 1), exponent)
        ours = run([library_call(), path, f"GF({name})"]).output.split()
        theirs = run([ntl(), path, str(p), "call", *map(str, modulus)]).output.split()
        agree(work, ours[1:], theirs[1:])
        times.append((float(ours[0]), float(theirs[0])))
    worst = min(times, key=lambda pair: pair[1] / pair[0])
    return Row(work, "NTL", *worst, "by size: " + ", ".join(f"{b / a:.1f}x" for a, b in times))


def growth(work: str, name: str, p: int, exponent: int) -> Row:
    small, large = (solve(noise(name, p, each), f"GF({name})") for each in (exponent - 1, exponent))
    note = f"{large.seconds / small.seconds:.1f} times the time; {large.peak_bytes / 10**exponent:.1f} bytes a term"
    return Row(work, "16 times ours at a tenth", large.seconds, 16 * small.seconds, note)


def low_order(work: str) -> Row:
    path, p = SCRATCH / "low-order.txt", WORD_PRIMES["2^31 - 1"]
    random_terms = noise("2^31 - 1", p, 6)
    terms = [int(term) for term in random_terms.read_text().split()[:100]]
    while len(terms) < 10**6:
        terms.append((3 * terms[-1] + 5 * terms[-100]) % p)
    path.write_text("".join(f"{term}\n" for term in terms))
    return Row(work, "random terms", solve(path, f"GF({p})").seconds, solve(random_terms, f"GF({p})").seconds)


def viable_pair(work: str) -> Row:
    terms = noise("998244353", 998244353, 6).read_text().split()
    request = f'"field": "GF(998244353)", "threads": 1, "sequences": [[{",".join(terms)}]]'
    pair = best([RECURRA, "run"], f'{{"task": "annihilator", "want": ["viable_pair"], {request}}}')
    minimal = best([RECURRA, "run"], f'{{"task": "sequence", {request}}}')
    return Row(work, "twice the minimal polynomial", pair.seconds, 2 * minimal.seconds)


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for name, p in WORD_PRIMES.items():
        for exponent in (5, 6):
            if wanted(work := f"10^{exponent} terms over GF({name})"):
                yield whole_process(work, name, p, exponent)
    if wanted(work := "10^7 bits"):
        yield whole_process(work, "2", 2, 7)
    if wanted(work := "order 200 over QQ, 410 terms"):
        yield rational(work)
    for name in CALL_FIELDS:
        if wanted(work := f"library call over GF({name}), worst of 10 to 10^4 terms"):
            yield calls(work, name)
    for name, p in WORD_PRIMES.items():
        for exponent in range(3, 7):
            if wanted(work := f"two threads on 10^{exponent} terms of GF({name})"):
                arguments: list[str | Path] = [noise(name, p, exponent), "--field", f"GF({name})", "--json"]
                yield on_two_threads(work, [RECURRA, "sequence", *arguments])
    for name, p, exponent in [*((name, p, 6) for name, p in WORD_PRIMES.items()), ("2", 2, 7)]:
        if wanted(work := f"growth to 10^{exponent} over GF({name})"):
            yield growth(work, name, p, exponent)
    if wanted(work := "a million terms of order 100"):
        yield low_order(work)
    if wanted(work := "viable pair of a million terms"):
        yield viable_pair(work)
