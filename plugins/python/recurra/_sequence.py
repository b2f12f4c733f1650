"""The shortest recurrence. Unless more than that is asked for, terms and coefficients never become text."""

import functools
from typing import Any, Self

from . import _native
from ._answer import Answer, Part, deep, plain, polynomials
from ._answers import ClosedForm
from ._asking import Question, as_list
from ._error import Error
from ._field import RATIONALS, Context, Field, Number, host_of
from ._reader import is_masked, reduces_integers
from ._request import Progress, Settings, settings
from ._tasks import extend
from ._values import Elements, Picture, Polynomial

_DEFAULT_SETTINGS = settings()


def _factors(factors: list[Any], context: Context) -> list[tuple[Polynomial, int]]:
    return [(Polynomial(text, context), multiplicity) for text, multiplicity in factors]


class SequenceAnswer(Answer):
    DEFAULT = ("linear_complexity", "minimal_polynomial", "unique", "surplus")
    PRINCIPAL = ("minimal_polynomial",)

    linear_complexity: Part[int] = Part(plain)
    minimal_polynomial: Part[Polynomial] = Part(polynomials)
    unique: Part[bool] = Part(plain)
    surplus: Part[int] = Part(plain)
    connection_polynomial: Part[Polynomial] = Part(polynomials)
    profile: Part[list[int]] = Part(plain)
    factors: Part[list[tuple[Polynomial, int]]] = Part(_factors)
    period: Part[int] = Part(plain)
    primitive: Part[bool] = Part(plain)
    closed_form: Part[ClosedForm | None] = Part(deep(ClosedForm))

    _shortest: _native.Shortest

    @classmethod
    def _of(cls, shortest: _native.Shortest, field: Field) -> Self:
        answer = cls.__new__(cls)
        answer.__dict__ = {
            "_shortest": shortest,
            "_field": field,
            "linear_complexity": shortest.linear_complexity,
            "unique": shortest.unique,
            "surplus": shortest.surplus,
        }
        return answer

    @functools.cached_property
    def context(self) -> Context:  # type: ignore[override]
        return Context(self.__dict__["_field"])

    @functools.cached_property
    def data(self) -> dict[str, Any]:  # type: ignore[override]
        return {
            key: self._shortest.text() if key == "minimal_polynomial" else getattr(self, key) for key in self.DEFAULT
        }

    @functools.cached_property
    def _sequences(self) -> list[list[Any]]:
        return self._shortest.sequences()

    @functools.cached_property
    def coefficients(self) -> Elements:
        """Those of the minimal polynomial, constant first."""
        if "_shortest" in self.__dict__:
            return Elements(self._shortest.coefficients(), self.field)
        return self.minimal_polynomial.coefficients()

    def next(self, count: int) -> Elements:
        """The terms that follow the given ones, if the recurrence goes on holding. `surplus` says how far to trust that.

        >>> import recurra
        >>> recurra.sequence([1, 1, 2, 3, 5, 8]).next(3)
        [13, 21, 34]
        """
        length = len(self._sequences[0])
        return self._terms_at(list(range(length, length + count)))

    def term(self, index: int) -> Number:
        """One term, where the first has index 0."""
        return self._terms_at([index])[0]

    def _terms_at(self, indices: list[int]) -> Elements:
        if len(self._sequences) > 1:
            raise Error("input", "terms are predicted for one sequence; use extend() for each of several")
        known = Elements(self._sequences[0][: self.linear_complexity + 1], self.field)
        return extend(self.minimal_polynomial, known, at=indices).values

    def plot(self) -> Picture:
        """The complexity profile beside n/2."""
        known = (Elements(terms, self.field) for terms in self._sequences)
        profile = self.profile if "profile" in self.data else sequence(*known, want=["profile"]).profile
        return Picture(_native.profile_picture(profile, self.field.native))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.data, self.context), {"_sequences": self._sequences}


def sequence(
    *sequences: Any,
    field: object = None,
    modulus: str | None = None,
    bit_order: str | None = None,
    threads: int | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    progress: Progress | None = None,
    **keys: Any,
) -> SequenceAnswer:
    """The shortest linear recurrence of a sequence, or of several at once.

    With `bit_order="msb"` or `"lsb"`, bytes are unpacked to terms over GF(2). Further keyword arguments are keys of the
    request, and `also` adds to the default parts of the answer.

    >>> import recurra
    >>> recurra.sequence([1, 1, 2, 3, 5, 8, 13])
    SequenceAnswer(linear_complexity=2, minimal_polynomial='x^2 - x - 1', unique=True, surplus=3)
    >>> recurra.sequence(b"\\x96\\x2c", bit_order="msb", also=["profile"]).profile[:8]
    [1, 1, 1, 3, 3, 3, 3, 5]
    """
    is_default = threads is None and seconds is None and seed is None and progress is None
    chosen = _DEFAULT_SETTINGS if is_default else settings(threads, seconds, seed, progress)
    if not keys and bit_order is None and (answer := _as_they_are(sequences, field, modulus, chosen)):
        return answer
    question = Question("sequence", keys | {"field": field, "modulus": modulus})
    converted = tuple(question.reader.terms(terms, bit_order) for terms in sequences)
    question.with_parameters()
    if not keys and "parameters" not in question.request:
        carried = question.reader.field()
        if shortest := _native.shortest(converted, carried.native, True, chosen):
            return SequenceAnswer._of(shortest, carried)
    question.request["sequences"] = list(map(as_list, converted))
    question.keys |= {"threads": chosen[0], "seed": chosen[2], "progress": progress}
    question.keys |= {} if seconds is None else {"seconds": seconds}
    question.in_ring(("t",) if "x" in question.request.get("parameters", ()) else ("x",))
    answer = question.ask(SequenceAnswer)
    answer.__dict__["_sequences"] = question.request["sequences"]
    return answer


def _as_they_are(
    sequences: tuple[Any, ...], field: object, modulus: str | None, chosen: Settings
) -> SequenceAnswer | None:
    """Solves lists of `int` and arrays of integers, which need no conversion."""
    for terms in sequences:
        kind = type(terms)
        if (
            kind is not list
            and kind is not tuple
            and (kind in (bytes, bytearray) or host_of(terms) or is_masked(terms))
        ):
            return None
    if field is None and modulus is not None:
        return None
    known = RATIONALS if field is None else Field.of(field, modulus)
    shortest = None if reduces_integers(known) else _native.shortest(sequences, known.native, False, chosen)
    return None if shortest is None else SequenceAnswer._of(shortest, known)
