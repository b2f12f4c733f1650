"""Fields, and what is known of the ring and the symbols that an answer is written in."""

import dataclasses
import functools
import importlib
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from . import _native
from ._error import Error

Number: TypeAlias = int | Fraction

HOSTS = ("sympy", "galois", "flint", "sage")


def host_of(value: object) -> str | None:
    """The package that an object comes from, if it is one whose objects are converted."""
    kind: Any = type(value)
    return _host_of_class(kind)


@functools.lru_cache(maxsize=1024)
def _host_of_class(kind: type) -> str | None:
    packages = (str(base.__module__).partition(".")[0] for base in kind.__mro__)
    return next((package for package in packages if package in HOSTS), None)


@functools.cache
def adapter(host: str) -> Any:
    """The module of `_hosts` for a package, which is imported only now."""
    return importlib.import_module(f"{__package__}._hosts.{host}")


@functools.lru_cache(maxsize=256)
def _parsed(name: str, modulus: str | None) -> _native.Field:
    return _native.Field(name, modulus)


class Field:
    """QQ, a finite field or ZZ/m.

    >>> from recurra import Field
    >>> Field("GF(9)")
    Field('GF(3^2)', 'a^2 + 2*a + 2')
    """

    def __init__(self, name: str, modulus: str | None = None, origin: Mapping[str, Any] | None = None) -> None:
        self.native = _parsed(name, modulus)
        self.name = self.native.name
        self.modulus = self.native.modulus
        self.origin = dict(origin or {})
        """The object that this field came from, under the name of its package."""
        base, exponent = [*re.findall(r"\d+", self.name), "", ""][:2]
        self.characteristic = _native.integer(base or "0")
        self.degree = int(exponent or 1)

    @staticmethod
    def of(given: object, modulus: object = None) -> "Field":
        """The field for a name, a prime, or a field of SymPy, galois, python-flint or Sage."""
        if isinstance(given, str | int) and isinstance(modulus, str | None):
            return _named(str(given), modulus)
        if modulus is not None:
            raise Error("input", "modulus: give a text in a, beside a field's name")
        if isinstance(given, Field):
            return given
        host = host_of(given)
        found: Field | None = adapter(host).field(given) if host else None
        if found is None and hasattr(given, "__index__") and not isinstance(given, type):
            return _named(str(given), None)
        if found is None:
            raise Error("input", f"field: {given!s:.60} is not QQ, a finite field or ZZ/m")
        return found

    @staticmethod
    def extension(characteristic: int, modulus: Iterable[Any], origin: Mapping[str, Any]) -> "Field":
        """The finite field of a monic polynomial, constant first."""
        digits = [int(digit) for digit in modulus]
        if len(digits) <= 2:
            return Field(f"GF({characteristic})", None, origin)
        return Field(f"GF({characteristic}^{len(digits) - 1})", element_text(digits), origin)

    def digits(self, code: int) -> list[int]:
        """An element's coefficients over the prime field, constant first."""
        digits = []
        for _ in range(self.degree):
            code, digit = divmod(code, self.characteristic)
            digits.append(digit)
        return digits

    def modulus_digits(self) -> list[int]:
        terms = _native.terms(self.modulus or "a", _parsed(f"GF({self.characteristic})", None), ["a"], "lex")
        return [int(terms.get((exponent,), 0)) for exponent in range(self.degree + 1)]

    def to_galois(self) -> Any:
        """The class of `galois` arrays."""
        return self.origin.get("galois") or adapter("galois").parent(self)

    def to_sage(self) -> Any:
        """The parent in Sage."""
        return self.origin["sage"] if "sage" in self.origin else adapter("sage").parent(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and (self.name, self.modulus) == (other.name, other.modulus)

    def __hash__(self) -> int:
        return hash((self.name, self.modulus))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # Not every package's fields can be pickled.
        return Field, (self.name, self.modulus)

    def __repr__(self) -> str:
        return f"Field({self.name!r}, {self.modulus!r})" if self.modulus else f"Field({self.name!r})"

    def __str__(self) -> str:
        return self.name


@functools.lru_cache(maxsize=256)
def _named(name: str, modulus: str | None) -> Field:
    return Field(name, modulus)


def element_text(digits: Iterable[Any]) -> str:
    """The polynomial in the generator with these coefficients, constant first."""
    return " + ".join(f"{int(digit)}*a^{exponent}" for exponent, digit in enumerate(digits) if digit) or "0"


RATIONALS = Field("QQ")


@dataclasses.dataclass(frozen=True)
class Context:
    """What it takes to turn an answer's text into the objects that the question was asked in."""

    field: Field
    variables: tuple[str, ...] = ("x",)
    order: str = "grevlex"
    parameters: tuple[str, ...] = ()
    symbols: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    """SymPy's symbols, with their assumptions."""
    notation: Literal["plain", "formula", "differential"] = "plain"
    """In a formula, `I` and `gamma` have their usual meaning. In a differential equation, `f^(4)` is a derivative."""
