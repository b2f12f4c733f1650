"""Requests and their answers, as dictionaries."""

import json
import operator
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from . import _native
from ._error import Error
from ._field import Field
from ._reader import Reader

Progress: TypeAlias = Callable[[str, int, int], object]
Settings: TypeAlias = tuple[int, float | None, int, Progress | None]


def run(request: Mapping[str, Any], *, progress: Progress | None = None) -> dict[str, Any]:
    """Answers a request as `recurra run` does, but raises `Error` for a failure.

    >>> import recurra
    >>> recurra.run({"task": "sequence", "sequences": [[1, 1, 2, 3, 5]], "want": ["minimal_polynomial"]})
    {'minimal_polynomial': 'x^2 - x - 1'}
    """
    if not isinstance(request, Mapping):
        raise Error("input", "a request is a dict")
    try:
        text = json.dumps(request)
    except (TypeError, ValueError, RecursionError):
        text = _encoded(_converted(request))
    line = _native.run(text, (0, None, 0, progress))
    try:
        answer: dict[str, Any] = json.loads(line)
    except ValueError:
        answer = json.loads(line, parse_int=_native.integer)
    return answer


def _converted(request: Mapping[str, Any]) -> dict[str, Any]:
    keys = dict(request)
    reader = Reader(keys.pop("field", None), keys.pop("modulus", None))
    data = {"sequences", "sequence", "array", "arrays", "vectors", "vector", "points", "matrices"}
    data |= {"basis", "relations", "generators", "reduce", "equations", "initial", "inverse_form"}
    converted = {key: reader.value(value) if key in data else option(key, value) for key, value in keys.items()}
    return converted | field_keys(reader.field())


def _encoded(value: object) -> str:
    """JSON, also for integers that are too long for `str`."""
    if isinstance(value, dict):
        return "{" + ",".join(f"{json.dumps(key)}:{_encoded(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_encoded, value)) + "]"
    return _native.decimal(value) if type(value) is int else json.dumps(value)


def field_keys(field: Field) -> dict[str, str]:
    return {"field": field.name} | ({"modulus": field.modulus} if field.modulus else {})


def option(key: str, value: Any) -> Any:
    """A key's value that is not in the problem's field, such as a name, an index or a limit."""
    if value is None or isinstance(value, bool):
        return value
    if key == "seconds":
        return float(value)
    if isinstance(value, Mapping):
        return {str(inner): option(inner, item) for inner, item in value.items()}
    if isinstance(value, list | tuple):
        return [option(key, item) for item in value]
    return Reader().value(value)


def settings(threads: Any = None, seconds: Any = None, seed: Any = None, progress: Progress | None = None) -> Settings:
    """What a typed call takes in place of a request's keys."""
    try:
        checked = operator.index(threads or 0), None if seconds is None else float(seconds), operator.index(seed or 0)
    except (TypeError, ValueError):
        checked = -1, None, 0
    if not (0 <= checked[0] < 2**32 and (checked[1] or 0) >= 0 and 0 <= checked[2] < 2**64):
        raise Error("input", "threads, seconds and seed are numbers from 0 on")
    return *checked, progress
