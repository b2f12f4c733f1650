#!/usr/bin/env python3
"""Checks docs/request.schema.json: it takes every case that has an answer, and refuses malformed requests."""

import json
import sys
from pathlib import Path

from jsonschema import Draft202012Validator  # type: ignore[import-untyped,unused-ignore]

CASES = Path(__file__).parent
MALFORMED: list[dict[str, object]] = [
    {"sequences": [[1]]},
    {"task": "sequence"},
    {"task": "sequence", "sequences": [[]]},
    {"task": "sequence", "sequences": [[1.5]]},
    {"task": "sequence", "sequences": [[1]], "feild": "QQ"},
    {"task": "sequence", "sequences": [[1]], "periodic": True},
    {"task": "sequence", "sequences": [[1]], "want": ["staircase"]},
    {"task": "array", "array": [1], "arrays": [[1]]},
    {"task": "kernel", "basis": ["x"]},
    {"task": "kernel", "points": [[1]], "vector": [1]},
    {"task": "extend", "relations": ["x"], "array": [1], "at": [[0.5]]},
    {"task": "system", "indices": ["n"], "functions": ["f"]},
]


def main() -> int:
    schema = json.loads((CASES / "../../docs/request.schema.json").read_text())
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    cases = [json.loads(line) for path in sorted(CASES.glob("*.jsonl")) for line in path.read_text().splitlines()]
    # The request of a case with arguments only names its task and field.
    answered = [case for case in cases if "error" not in case["expect"] and "arguments" not in case]
    faults = [f"refused: {case['about']}" for case in answered if not validator.is_valid(case["request"])]
    faults += [f"accepted: {json.dumps(request)}" for request in MALFORMED if validator.is_valid(request)]
    print(*faults, f"{len(answered) + len(MALFORMED)} requests, {len(faults)} faults", sep="\n")
    return 1 if faults or not answered else 0


if __name__ == "__main__":
    sys.exit(main())
