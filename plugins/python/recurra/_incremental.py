"""The solvers that take one term at a time."""

from typing import Any, NamedTuple

from . import _native
from ._asking import names, order_text
from ._field import Context, Field, Number
from ._reader import Reader
from ._request import Progress, settings
from ._sequence import SequenceAnswer
from ._values import Polynomial


def _terms(terms: Any, field: Field, bit_order: str | None = None) -> Any:
    reader = Reader(field)
    converted = reader.terms(terms, bit_order)
    reader.field()
    return converted


class Synthesizer:
    """A sequence that grows. Asking after each term costs one step of Berlekamp-Massey.

    >>> import recurra
    >>> synthesizer = recurra.Synthesizer("GF(11)")
    >>> synthesizer.extend([3, 5, 9])
    >>> synthesizer.push(6)
    >>> synthesizer.linear_complexity, synthesizer.answer().minimal_polynomial
    (2, 'x^2 + 8*x + 2')
    """

    def __init__(
        self,
        field: object = "QQ",
        *,
        modulus: str | None = None,
        threads: int | None = None,
        seconds: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.field = Field.of(field, modulus)
        self._native = _native.Synthesizer(self.field.native)
        self._settings = settings(threads, seconds, None, progress)

    def push(self, term: Any) -> None:
        self.extend([term])

    def extend(self, terms: Any, *, bit_order: str | None = None) -> None:
        self._native.extend(_terms(terms, self.field, bit_order))

    @property
    def linear_complexity(self) -> int:
        return self._native.linear_complexity(self._settings)

    def answer(self) -> SequenceAnswer:
        return SequenceAnswer._of(self._native.answer(self._settings), self.field)

    def __len__(self) -> int:
        return len(self._native)

    def __repr__(self) -> str:
        return f"<Synthesizer with {len(self)} terms over {self.field}>"


class Prediction(NamedTuple):
    """What one relation expects at the next index."""

    lead: tuple[int, ...]
    """The exponents of the relation's leading term."""
    array: int
    value: Number
    determined: bool
    """Whether any other entry would enlarge the staircase."""


class Sakata:
    """Sakata's algorithm: the relations common to some arrays, whose entries come in the sequence of the order.

    >>> import recurra
    >>> sakata = recurra.Sakata("x, y")
    >>> for _ in range(6):
    ...     i, j = sakata.next_index
    ...     sakata.push(2**i * 3**j)
    >>> sakata.relations()
    ['y - 3', 'x - 2']
    """

    def __init__(
        self,
        variables: Any,
        field: object = "QQ",
        *,
        modulus: str | None = None,
        order: Any = "grevlex",
        arrays: int = 1,
        seconds: float | None = None,
    ) -> None:
        self.field = Field.of(field, modulus)
        self._context = Context(self.field, names(variables), order_text(order))
        self._native = _native.Sakata(self.field.native, self._context.variables, self._context.order, arrays)
        self._settings = settings(seconds=seconds)

    @property
    def next_index(self) -> tuple[int, ...]:
        return tuple(self._native.next_index())

    def push(self, *entries: Any) -> None:
        """Takes each array's entry at `next_index`. After a limit or an interrupt, every later push fails."""
        self._native.push(_terms(entries, self.field), self._settings)

    def relations(self) -> list[Polynomial]:
        return [Polynomial(text, self._context) for text in self._native.relations(self._settings)]

    def staircase(self) -> list[Polynomial]:
        return [Polynomial(text, self._context) for text in self._native.staircase()]

    def predictions(self) -> list[Prediction]:
        return [Prediction(tuple(own[0]), *own[1:]) for own in self._native.predictions()]

    def __repr__(self) -> str:
        return f"<Sakata at {self.next_index} over {self.field}>"
