"""The tasks that the harness does not generate: typed calls on other packages' objects answer as requests do."""

import json
import random
import runpy
from pathlib import Path

import recurra

TESTS = Path(__file__).parent
CASES = TESTS.parents[2] / "tests/cases"
BRIDGE = runpy.run_path(str(TESTS / "bridge.py"))
PER_FILE = 12


def short_requests(path, chance):
    cases = map(json.loads, path.read_text().splitlines())
    requests = [case["request"] for case in cases if "arguments" not in case and "error" not in case["expect"]]
    short = [request for request in requests if len(str(request)) < 1000 and "parameters" not in request]
    return chance.sample(short, min(PER_FILE, len(short)))


def test_typed_calls_answer_as_requests_do():
    chance = random.Random(1)
    paths = [path for path in sorted(CASES.glob("*.jsonl")) if path.stem in ("groebner", "guess", "solve", "rings")]
    requests = [request for path in paths for request in short_requests(path, chance)]
    assert len(requests) >= PER_FILE
    for request in requests:
        host = BRIDGE["choose_host"](recurra.Field(request.get("field", "QQ"), request.get("modulus")), chance)
        answer = BRIDGE["call"](BRIDGE["converted"](request, host))
        assert answer.data == recurra.run(request), (request, host)
        for key in answer.data.keys() & dir(type(answer)):
            assert (getattr(answer, key) is None) == (answer.data[key] is None)
