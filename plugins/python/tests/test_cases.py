"""The tasks that the harness does not generate: typed calls on other packages' objects answer as requests do."""

import json
import random
import runpy
from pathlib import Path

import pytest
import recurra

TESTS = Path(__file__).parent
BRIDGE = runpy.run_path(str(TESTS / "bridge.py"))
PER_TASK = 15


@pytest.mark.parametrize("name", ["groebner", "guess", "solve", "rings"])
def test_typed_calls_answer_as_requests_do(name):
    chance = random.Random(1)
    cases = map(json.loads, (TESTS.parents[2] / f"tests/cases/{name}.jsonl").read_text().splitlines())
    requests = [case["request"] for case in cases if "arguments" not in case and "error" not in case["expect"]]
    short = [request for request in requests if len(str(request)) < 1000 and "parameters" not in request]
    assert len(short) >= PER_TASK // 3
    for request in chance.sample(short, min(PER_TASK, len(short))):
        host = BRIDGE["choose_host"](recurra.Field(request.get("field", "QQ"), request.get("modulus")), chance)
        answer = BRIDGE["call"](BRIDGE["converted"](request, host))
        assert answer.data == recurra.run(request), (request, host)
        for key in answer.data.keys() & dir(type(answer)):
            assert (getattr(answer, key) is None) == (answer.data[key] is None)
