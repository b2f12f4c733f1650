"""The steps that every task's function takes from its arguments to an answer."""

import json
import re
from collections.abc import Iterable
from typing import Any, TypeVar

from . import _native
from ._answer import Answer
from ._field import Context
from ._reader import Reader, name
from ._request import field_keys, option, run

A = TypeVar("A", bound=Answer)


def names(given: Any) -> tuple[str, ...]:
    """Names from symbols, or from one text with commas or spaces."""
    if isinstance(given, str):
        return tuple(map(name, re.findall(r"[^,\s]+", given)))
    return tuple(map(name, given if isinstance(given, Iterable) else [given]))


def default_variables(count: int) -> tuple[str, ...]:
    return ("x", "y", "z")[:count] if count <= 3 else tuple(f"x{index + 1}" for index in range(count))


def depth(lists: Any) -> int:
    return 1 + depth(lists[0] if lists else None) if isinstance(lists, list) else 0


def order_text(order: Any) -> str:
    return order if isinstance(order, str) else json.dumps(option("order", order))


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def as_list(terms: Any) -> list[Any]:
    return terms if isinstance(terms, list) else list(terms.tolist() if hasattr(terms, "tolist") else terms)


def texts(value: Any) -> list[str]:
    if isinstance(value, list):
        return [text for item in value for text in texts(item)]
    return [value] if isinstance(value, str) else []


class Question:
    """One call. `keys` are the caller's keyword arguments, most of which are keys of the request."""

    def __init__(self, task: str, keys: dict[str, Any]) -> None:
        self.keys = {key: value for key, value in keys.items() if value is not None}
        self.reader = Reader(self.keys.pop("field", None), self.keys.pop("modulus", None))
        self.request: dict[str, Any] = {"task": task}
        self.variables: tuple[str, ...] = ("x",)
        self.order = "grevlex"

    def read(self, **data: Any) -> None:
        self.request |= {key: self.reader.value(value) for key, value in data.items() if value is not None}

    def declared(self, key: str) -> tuple[str, ...] | None:
        """The names under a key, whose symbols the answer will use."""
        given = self.keys.pop(key, None)
        if given is not None and not isinstance(given, str):
            for symbol in given if isinstance(given, Iterable) else [given]:
                if hasattr(symbol, "is_Symbol") and not isinstance(symbol, type):
                    self.reader.symbols[str(symbol)] = symbol
        return None if given is None else names(given)

    def in_ring(self, default: tuple[str, ...], order: str = "grevlex") -> None:
        self.variables = self.declared("variables") or self.reader.variables or default
        self.order = order_text(self.keys.pop("order", self.reader.order or order))
        self.request |= {"variables": list(self.variables), "order": self.order}

    def names_in(self, *keys: str) -> tuple[str, ...]:
        """The variables of the polynomials under these keys."""
        if "variables" in self.keys or self.reader.variables:
            return ()
        if self.reader.symbols:
            return tuple(sorted(self.reader.symbols, key=lambda name: (name.rstrip("0123456789"), len(name), name)))
        text = "\n".join(texts([self.request.get(key) for key in keys]))
        return tuple(_native.infer_variables(text, self.reader.field().native))

    def with_parameters(self) -> None:
        """Symbols among the terms are parameters."""
        if parameters := self.declared("parameters") or self.reader.variables or tuple(sorted(self.reader.symbols)):
            self.request["parameters"] = list(parameters)
        self.reader.variables = self.reader.order = None

    def ask(self, kind: type[A], default: Iterable[str] | None = None) -> A:
        progress = self.keys.pop("progress", None)
        if "want" in self.keys or "also" in self.keys:
            want = names(self.keys.pop("want", kind.DEFAULT if default is None else default))
            self.keys["want"] = list(dict.fromkeys(want + names(self.keys.pop("also", ()))))
        field = self.reader.field()
        options = {key: option(key, value) for key, value in self.keys.items()}
        data = run(options | self.request | field_keys(field), progress=progress)
        parameters = tuple(self.request.get("parameters", ()))
        return kind(data, Context(field, self.variables, self.order, parameters, dict(self.reader.symbols)))
