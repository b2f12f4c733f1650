"""From the caller's objects to the integers, texts and lists of a request."""

import numbers
import operator
import sys
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from . import _native
from ._error import Error, inexact, unreadable
from ._field import RATIONALS, Field, adapter, host_of

# Deeper lists than the library takes; a list that holds itself ends here.
DEEPEST = 200


class Reader:
    """Reads the data of one problem, and gathers the field and the names that they carry."""

    def __init__(self, field: object = None, modulus: object = None) -> None:
        if field is None and modulus is not None:
            raise Error("input", "modulus: give the field too")
        self.carried = None if field is None else Field.of(field, modulus)
        self.variables: tuple[str, ...] | None = None
        self.order: str | None = None
        self.symbols: dict[str, Any] = {}
        self.functions: dict[str, Any] = {}
        self.indices: tuple[str, ...] = ()
        self._largest_integer = 0

    def carry(self, field: Field) -> None:
        if self.carried is not None and self.carried != field:
            raise Error("input", f"the fields {self.carried!r} and {field!r} are mixed; convert the data to one")
        if self.carried is None or not self.carried.origin:
            self.carried = field

    def carry_ring(self, variables: Iterable[object], order: str | None = None) -> None:
        names = tuple(map(name, variables))
        if self.variables not in (None, names):
            raise Error("input", f"polynomials in {self.variables} and in {names} are mixed; convert them to one ring")
        self.variables = names
        self.order = order or self.order

    def field(self) -> Field:
        """The field of all that has been read."""
        field = self.carried or RATIONALS
        if reduces_integers(field) and self._largest_integer >= field.characteristic:
            readings = f"may be taken modulo {field.characteristic}, or as digits"
            raise Error("input", f"an integer from {field.characteristic} on {readings}; give elements of the field")
        return field

    def value(self, value: Any, depth: int = 0) -> Any:
        """An int, a text, or nested lists of them."""
        if isinstance(value, str):
            return self._text(value)
        if isinstance(value, int):
            self._largest_integer = max(self._largest_integer, value)
            return int(value)
        if depth > DEEPEST:
            raise Error("limit", "the lists are nested too deeply")
        if isinstance(value, list | tuple):
            self._carry_own(value)
            if hasattr(value, "field"):
                return [item if isinstance(item, int) else self.value(item, depth + 1) for item in value]
            return [self.value(item, depth + 1) for item in value]
        if host := host_of(value):
            return adapter(host).read(value, self)
        return self._other(value, depth)

    def terms(self, terms: Any, bit_order: str | None = None) -> Any:
        """One sequence, as a list or, where that spares a copy, a buffer."""
        if bit_order is not None:
            if bit_order not in ("msb", "lsb") or not isinstance(terms, bytes | bytearray):
                raise Error("input", 'bit_order is "msb" or "lsb", and takes bytes')
            self.carry(Field.of("GF(2)"))
            return _native.bits(bytes(terms), bit_order == "msb")
        if isinstance(terms, bytes | bytearray):
            if self.carried == Field.of("GF(2)") and max(terms, default=0) > 1:
                raise Error("input", 'these bytes are not bits; to unpack them say bit_order="msb" or "lsb"')
            return terms
        if host_of(terms) == "galois" and getattr(terms, "ndim", 0) == 1 and terms.dtype.kind in "iu":
            self.carry(Field.of(type(terms)))
            return terms
        if isinstance(terms, str):
            raise Error("input", "a sequence is a list of terms, not a text; for a run of digits say map(int, text)")
        listed = self.value(terms)
        if not isinstance(listed, list) or any(isinstance(term, list) for term in listed):
            raise Error("input", "a sequence is a flat list of terms; give several as separate arguments")
        return listed

    def _text(self, text: str) -> str:
        self._carry_own(text)
        return str(text)

    def _carry_own(self, value: object) -> None:
        """Parts of an answer carry their field and ring into the next problem."""
        if isinstance(field := getattr(value, "field", None), Field):
            self.carry(field)
        if variables := getattr(value, "variables", None):
            self.carry_ring(variables, getattr(value, "order", None))

    def _other(self, value: Any, depth: int) -> Any:
        if is_masked(value):
            raise Error("input", "the array has masked entries; fill them in")
        if isinstance(value, numbers.Rational) and not isinstance(value, numbers.Integral):
            return quotient(value.numerator, value.denominator)
        if isinstance(value, numbers.Number) and not isinstance(value, numbers.Integral):
            raise inexact(value)
        if hasattr(value, "tolist"):
            if getattr(getattr(value, "dtype", None), "kind", "i") in "mM":
                raise unreadable(value)
            return self.value(value.tolist(), depth + 1)
        if hasattr(value, "__index__"):
            return self.value(operator.index(value))
        if isinstance(value, Iterable) and not isinstance(value, Mapping | AbstractSet):
            return self.value(list(value), depth)
        raise unreadable(value)


def is_masked(value: Any) -> bool:
    masked = sys.modules.get("numpy.ma")
    return masked is not None and bool(masked.is_masked(value))


def reduces_integers(field: Field) -> bool:
    """Whether the field's package takes 5 in GF(9) for 2, where Recurra and galois read its digits."""
    return field.degree > 1 and ("sage" in field.origin or "flint" in field.origin)


def number_text(value: int | str) -> str:
    return _native.decimal(value) if isinstance(value, int) else value


def quotient(numerator: Any, denominator: Any) -> str:
    return f"{_native.decimal(int(numerator))}/{_native.decimal(int(denominator))}"


def name(symbol: object) -> str:
    text = str(symbol)
    if not (text.isidentifier() and text.isascii()):
        raise Error("input", f"{text!r:.60} is not a name; use a letter, then letters, digits or _")
    return text


def polynomial_text(terms: Iterable[tuple[Iterable[Any], int | str]], variables: Iterable[str]) -> str:
    """The sum of these exponents and coefficients."""
    names = list(variables)

    def term(exponents: Iterable[Any], coefficient: int | str) -> str:
        text = number_text(coefficient)
        powers = (f"{name}^{exponent}" for name, exponent in zip(names, exponents, strict=True) if exponent)
        return "*".join([text if text.isdigit() else f"({text})", *powers])

    return " + ".join(term(*each) for each in terms) or "0"
