"""Difference systems from benches/systems, beside Singular and beside plain Buchberger on our own arithmetic.

Our times are of the whole process, reading and printing included. Singular's are of the one command, by its own clock.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from measure import RECURRA, ROOT, Row, Run, best, run

Request = dict[str, Any]
Lead = tuple[int, ...]

LIMIT = 12
"""Seconds after which a peer is stopped; its row then gives a lower bound."""

TABLE: list[tuple[str, str]] = [
    ("cyclic-7", "janet"),
    ("katsura-9", "janet"),
    ("cyclic-7", "std"),
    ("katsura-9", "std"),
    ("cyclic-6", "std"),
    ("toric-4", "janet"),
    ("toric-5", "janet"),
    ("triangle", "plain-buchberger"),
    *((name, "std") for name in ["gauss", "jacobi", "appell", "bubble", "triangle", "vacuum"]),
    ("stokes", "std"),
    *((name, "one thread") for name in ["cyclic-7", "cyclic-8", "katsura-9", "vacuum"]),
]


def read(name: str) -> Request:
    """The request for the Gröbner basis of a system file that has one equation a line."""
    path = next(path for folder in ["benches", "examples"] if (path := ROOT / folder / f"systems/{name}.rec").exists())
    parts = re.split(r"^(\w+):", re.sub(r"#.*", "", path.read_text()), flags=re.MULTILINE)
    sections = dict(zip(parts[1::2], parts[2::2], strict=True))
    names = {
        key: re.findall(r"\w+", sections.get(key, "")) for key in ["indices", "functions", "parameters", "eliminate"]
    }
    equations = [line for line in sections["equations"].splitlines() if line.strip()]
    settings = {
        "task": "system",
        "algorithm": "janet-like",
        "threads": 1,
        "want": ["groebner_basis", "janet_like_basis"],
    }
    return {**settings, **names, "field": sections.get("field", "QQ").strip(), "equations": equations}


def ours(request: Request, repeats: int = 1) -> Run:
    timed = best([RECURRA, "run"], json.dumps(request) * repeats, LIMIT)
    return replace(timed, seconds=timed.seconds / repeats)


def calls(request: Request) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(request['functions'])})\(([^()]*)\)")


def shift(arguments: str) -> list[int]:
    return [int(re.sub(r"^\s*\w+", "", argument) or 0) for argument in arguments.split(",")]


def minimal(leads: set[Lead]) -> set[Lead]:
    """Each lead is a function's number and then its shift."""
    kept: set[Lead] = set()
    for lead in sorted(leads, key=sum):
        if not any(low[0] == lead[0] and all(map(int.__le__, low, lead)) for low in kept):
            kept.add(lead)
    return kept


def our_leads(request: Request, answer: Run) -> set[Lead]:
    basis = json.loads(answer.output.partition("\n")[0])["groebner_basis"]
    leads = filter(None, map(calls(request).match, basis))
    return {(request["functions"].index(lead[1]), *shift(lead[2])) for lead in leads}


def operator(request: Request, equation: str) -> str:
    """An equation, raised, as an element of Singular's shift algebra, with `@S(i)` for the shift in index i."""
    pattern, functions = calls(request), request["functions"]
    lift = [max(0, -min(steps)) for steps in zip(*(shift(call[2]) for call in pattern.finditer(equation)), strict=True)]

    def term(call: re.Match[str]) -> str:
        powers = [f"@S({i + 1})^{step + lift[i]}" for i, step in enumerate(shift(call[2]))]
        return "*".join(powers + [f"gen({len(functions) - functions.index(call[1])})"] * (len(functions) > 1))

    left, right = pattern.sub(term, equation).split("=")
    text = left if right.strip() == "0" else f"{left} - ({right})"
    for index, step in zip(request["indices"], lift, strict=True):
        text = re.sub(rf"\b{index}\b", f"({index}+{step})", text)
    return text


def singular(request: Request, command: str, repeats: int) -> tuple[Run, set[Lead]]:
    """Singular keeps the indices as polynomial variables, ranked below the shifts, so its leads project onto ours."""
    indices, count, rank = request["indices"], len(request["indices"]), len(request["functions"])
    operators = ", ".join(operator(request, equation) for equation in request["equations"])
    field = ",".join([request["field"].strip("GF()").replace("QQ", "0"), *request["parameters"]])
    ring = f"ring @r = ({field}), (@S(1..{count})), dp;"
    if any(re.search(rf"\b{index}\b", operators) for index in indices):
        steps = " ".join(f"@D[{i},{count + i}] = -@S({i});" for i in range(1, count + 1))
        ring = f"""ring @c = ({field}), (@S(1..{count}), {",".join(indices)}), (dp({count}), dp);
            matrix @D[{2 * count}][{2 * count}]; {steps} def @r = nc_algebra(1, @D); setring @r;"""
    kind = "module" if rank > 1 else "ideal"
    script = f"""{ring} option(redSB); option(redTail); {kind} @i = {operators}; {kind} @g; int @k;
        system("--ticks-per-sec", 1000000); int @t = rtimer;
        for (@k = 0; @k < {repeats}; @k++) {{ @g = {command}(@i); }}
        "time", rtimer - @t; for (@k = 1; @k <= ncols(@g); @k++) {{ "lead", string(leadexp(@g[@k])); }} quit;"""
    done = run(["Singular", "-q", "--no-rc"], script, LIMIT)
    if done.stopped:
        return replace(done, seconds=done.seconds / repeats), set()
    exponents = [list(map(int, line.split(","))) for line in re.findall(r"^lead (.*)", done.output, re.MULTILINE)]
    leads = {(rank - row[-1] if rank > 1 else 0, *row[:count]) for row in exponents}
    microseconds = re.findall(r"^time (\d+)", done.output, re.MULTILINE)[0]
    return replace(done, seconds=int(microseconds) / 1e6 / repeats), minimal(leads)


def compare(name: str, peer: str) -> tuple[Run, Run]:
    request = read(name)
    if peer == "one thread":
        mine, theirs = ours({**request, "threads": 2}), ours(request)
        agree = mine.output == theirs.output
    elif peer == "plain-buchberger":
        mine, theirs = ours(request), ours({**request, "algorithm": peer})
        agree = mine.output == theirs.output
    else:
        # Singular has no ranking by blocks of functions.
        request["eliminate"] = []
        mine = ours(request)
        theirs, leads = singular(request, peer, 1)
        if max(mine.seconds, theirs.seconds) < 0.02:
            mine, (theirs, leads) = ours(request, 200), singular(request, peer, 200)
        agree = theirs.stopped or leads == our_leads(request, mine)
    if not (agree or theirs.stopped):
        raise RuntimeError(f"{name}: the answer differs from that of {peer}")
    return mine, theirs


def rows(wanted: Callable[[str], bool]) -> Iterator[Row]:
    for name, peer in TABLE:
        work = f"{name}, two threads" if peer == "one thread" else name
        if wanted(f"{work} {peer}"):
            mine, theirs = compare(name, peer)
            note = (
                f"peak {mine.peak_bytes >> 20} MiB against {theirs.peak_bytes >> 20}"
                + "; peer stopped" * theirs.stopped
            )
            yield Row(
                work,
                f"Singular `{peer}`" if peer in ("std", "janet") else peer,
                mine.seconds,
                theirs.seconds,
                note,
            )
