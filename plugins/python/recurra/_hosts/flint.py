"""python-flint."""

import gc
from typing import Any

import flint

from .._error import inexact, unreadable
from .._field import Field, element_text
from .._reader import Reader, polynomial_text, quotient

ORDERS = {"lex": "lex", "deglex": "grlex", "degrevlex": "grevlex"}


def field(given: Any) -> Field | None:
    if isinstance(given, flint.fmpz_mod_ctx):
        return Field.of(f"ZZ/{given.modulus()}")
    if isinstance(given, flint.fq_default_ctx):
        return Field.extension(int(given.characteristic()), given.modulus().coeffs(), {"flint": given})
    return None


def read(value: Any, reader: Reader) -> Any:
    kind = type(value).__name__
    if kind.startswith(("arb", "acb", "arf")):
        raise inexact(value)
    if kind == "fmpz":
        return reader.value(int(value))
    if kind == "fmpq":
        return quotient(value.p, value.q)
    if kind == "nmod":
        reader.carry(Field.of(f"ZZ/{value.modulus()}"))
        return int(value)
    if kind in ("fmpz_mod", "fq_default"):
        return _element(value, reader)
    if kind.endswith("_mat"):
        return reader.value(value.tolist())
    if kind.endswith("_poly"):
        # The zero polynomial has no coefficient to show its field.
        reader.value(value[0])
        reader.carry_ring(["x"])
        return polynomial_text((([power], reader.value(c)) for power, c in enumerate(value.coeffs())), "x")
    if kind.endswith("_mpoly"):
        ring = value.context()
        if hasattr(ring, "modulus"):
            reader.carry(Field.of(f"ZZ/{ring.modulus()}"))
        reader.carry_ring(ring.names(), ORDERS[ring.ordering().name])
        return polynomial_text(((exponents, reader.value(c)) for exponents, c in value.to_dict().items()), ring.names())
    raise unreadable(value)


def _element(value: Any, reader: Reader) -> int | str:
    # These elements have no method that gives their context, which is all that they refer to.
    contexts = [held for held in gc.get_referents(value) if type(held).__name__.endswith("_ctx")]
    if len(contexts) != 1:
        raise unreadable(value)
    known = reader.carried
    own = known if known and known.origin.get("flint") is contexts[0] else Field.of(contexts[0])
    reader.carry(own)
    if isinstance(value, flint.fmpz_mod):
        return int(value)
    digits = value.to_list()
    return element_text(digits) if own.degree > 1 else int(digits[0])
