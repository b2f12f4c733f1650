#!/usr/bin/env python3
"""Runs Recurra beside its peers, checks that the answers agree, and prints the ratios.

Each file in suites/ has `rows(wanted)`, which measures the rows whose work passes `wanted`.
"""

import argparse
import importlib
import subprocess

from measure import ROOT, SCRATCH, Row


def line(row: Row) -> str:
    ratio = row.theirs / row.ours
    return f"| {row.work} | {row.peer} | {row.ours:.3g} | {row.theirs:.3g} | {ratio:.3g}x | {row.note} |"


def main() -> None:
    suites = sorted(path.stem for path in (ROOT / "benches/suites").glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", help=f"among {', '.join(suites)}; all by default")
    parser.add_argument("--only", default="", help="measure just the rows whose work contains this text")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(suites):
        parser.error(f"no suite {', '.join(unknown)}")
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    SCRATCH.mkdir(parents=True, exist_ok=True)
    for name in options.suites or suites:
        print(f"\n## {name}\n\n| work | peer | ours, s | peer, s | ratio | note |\n" + "|---" * 6 + "|")
        for row in importlib.import_module(f"suites.{name}").rows(lambda work: options.only in work):
            print(line(row), flush=True)


if __name__ == "__main__":
    main()
