"""Sage, also in the parts that passagemath gives. Objects are told by what they can do, so that little is imported."""

import functools
import json
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing, IntegerModRing_generic
from sage.rings.ideal import Ideal_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, Matrix, Vector

from .._error import Error, inexact, unreadable
from .._field import Context, Field, Number, element_text
from .._reader import Reader, name, number_text, polynomial_text, quotient

ORDERS = {"lex": "lex", "deglex": "grlex", "degrevlex": "grevlex"}


def field(given: Any) -> Field | None:
    if given is QQ:
        return Field.of("QQ")
    return _finite(given) if isinstance(given, IntegerModRing_generic | FiniteField) else None


@functools.lru_cache(maxsize=64)
def _finite(ring: Any) -> Field:
    if isinstance(ring, IntegerModRing_generic):
        return Field(f"ZZ/{ring.order()}", None, {"sage": ring})
    return Field.extension(int(ring.characteristic()), ring.modulus().list(), {"sage": ring})


def read(value: Any, reader: Reader) -> Any:
    if isinstance(value, Matrix):
        return reader.value([row.list() for row in value.rows()])
    if isinstance(value, Vector):
        return reader.value(value.list())
    if isinstance(value, Ideal_generic):
        return reader.value(list(value.gens()))
    if isinstance(value, Expression):
        return _symbolic(value, reader)
    ring = value.parent() if hasattr(value, "parent") else None
    if ring is ZZ:
        return reader.value(int(value))
    if ring is QQ:
        return quotient(value.numerator(), value.denominator())
    if own := field(ring):
        reader.carry(own)
        digits = (
            value.polynomial().list() if isinstance(ring, FiniteField) and hasattr(value, "polynomial") else [value]
        )
        return element_text(digits) if own.degree > 1 else int(digits[0]) if digits else 0
    kind = type(ring).__name__
    if "PolynomialRing" in kind and "Laurent" not in kind:
        return _polynomial(value, ring, reader)
    if kind.startswith("FractionField"):
        return f"({reader.value(value.numerator())})/({reader.value(value.denominator())})"
    if ring is not None and hasattr(ring, "is_exact") and not ring.is_exact():
        raise inexact(value)
    raise unreadable(value)


def _polynomial(value: Any, ring: Any, reader: Reader) -> str:
    base = ring.base_ring()
    if base is not ZZ and base is not QQ:
        if not base.is_exact():
            raise inexact(value)
        reader.carry(Field.of(base))
    names = ring.variable_names()
    reader.carry_ring(names, _order(ring) if len(names) > 1 else None)
    terms = (
        (exponents if isinstance(exponents, Iterable) else [exponents], own) for exponents, own in value.dict().items()
    )
    return polynomial_text(((exponents, number_text(reader.value(own))) for exponents, own in terms), names)


def _order(ring: Any) -> str:
    """Where Recurra has no name for it, a text that is refused unless the caller gives an order."""
    order = ring.term_order()
    if order.name() == "matrix":
        return json.dumps([[int(weight) for weight in row] for row in order.matrix().rows()])
    return ORDERS.get(order.name(), f"Sage's {order.name()}")


def _symbolic(value: Any, reader: Reader) -> Any:
    if re.search(r"\d\.", str(value)):
        raise inexact(value)
    return reader.value(value._sympy_())


def parent(own: Field) -> Any:
    if own.characteristic == 0:
        return QQ
    if own.degree == 1:
        return (GF if own.name.startswith("GF") else IntegerModRing)(own.characteristic)
    return GF(own.characteristic**own.degree, "a", modulus=own.modulus_digits())


def elements(numbers: Iterable[Number], own: Field) -> list[Any]:
    ring = own.to_sage()
    if own.degree > 1:
        return [ring(own.digits(int(number))) for number in numbers]
    return [
        ring(number.numerator) / ring(number.denominator) if isinstance(number, Fraction) else ring(number)
        for number in numbers
    ]


def polynomial(terms: Mapping[tuple[int, ...], Number], context: Context) -> Any:
    coefficients = elements(terms.values(), context.field)
    if len(context.variables) == 1:
        ring = PolynomialRing(context.field.to_sage(), context.variables[0])
        return ring(dict(zip((exponent for (exponent,) in terms), coefficients, strict=True)))
    order = next((theirs for theirs, ours in ORDERS.items() if context.order in (theirs, ours)), "degrevlex")
    ring = PolynomialRing(context.field.to_sage(), context.variables, order=order)
    return ring(dict(zip(terms, coefficients, strict=True)))


def parametric(text: str, context: Context) -> Any:
    if context.field.degree > 1:
        raise Error("unsupported", "parameters over GF(p^k) are not converted; use the text")
    coefficients = PolynomialRing(context.field.to_sage(), list(map(name, context.parameters))).fraction_field()
    return PolynomialRing(coefficients, list(context.variables))(str(text))
