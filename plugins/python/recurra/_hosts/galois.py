"""galois, whose integers stand for elements just as Recurra's do."""

import functools
from typing import Any

import galois

from .._error import Error, unreadable
from .._field import Field, element_text
from .._reader import Reader, polynomial_text
from .._values import Elements


def field(given: Any) -> Field | None:
    return _field(given) if isinstance(given, type) and issubclass(given, galois.FieldArray) else None


@functools.lru_cache(maxsize=64)
def _field(kind: Any) -> Field:
    return Field.extension(kind.characteristic, kind.irreducible_poly.coeffs.tolist()[::-1], {"galois": kind})


def read(value: Any, reader: Reader) -> Any:
    if isinstance(value, galois.Poly):
        own = _field(value.field)
        reader.carry(own)
        reader.carry_ring(["x"])
        terms = zip(value.nonzero_degrees.tolist(), value.nonzero_coeffs.tolist(), strict=True)
        return polynomial_text(
            (([degree], element_text(own.digits(code)) if own.degree > 1 else code) for degree, code in terms), "x"
        )
    if not isinstance(value, galois.FieldArray):
        raise unreadable(value)
    own = Field.of(type(value))
    reader.carry(own)
    # Text, since a single element may stand where a polynomial does.
    return element_text(own.digits(int(value))) if value.ndim == 0 and own.degree > 1 else value.tolist()


def parent(own: Field) -> Any:
    if not own.name.startswith("GF"):
        raise Error("unsupported", f"galois has only finite fields, not {own}")
    if own.degree == 1:
        return galois.GF(own.characteristic)
    modulus = sum(digit * own.characteristic**place for place, digit in enumerate(own.modulus_digits()))
    return galois.GF(own.characteristic, own.degree, irreducible_poly=modulus, verify=False)


def polynomial(coefficients: Elements) -> Any:
    return galois.Poly(list(coefficients) or [0], field=coefficients.field.to_galois(), order="asc")
