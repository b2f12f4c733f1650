"""What all answers share."""

import reprlib
from collections.abc import Callable
from typing import Any, ClassVar, Generic, Self, TypeVar, overload

from . import _native
from ._field import Context, Field
from ._values import Elements, Expression, Picture, Polynomial

T = TypeVar("T")

# A notebook takes seconds to typeset more.
LONGEST_LATEX = 4000

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 100
_BRIEF.maxlist = _BRIEF.maxdict = 10


class Answer:
    """An answer with typed parts. `data` is the dictionary that `run` would give."""

    DEFAULT: ClassVar[tuple[str, ...]] = ()
    """The keys that `also` adds to."""
    PRINCIPAL: ClassVar[tuple[str, ...]] = ()
    """The first of these parts that is there stands for the whole, in conversions and in a notebook."""

    def __init__(self, data: dict[str, Any], context: Context) -> None:
        self.data = data
        self.context = context

    @property
    def field(self) -> Field:
        return self.context.field

    def _principal(self) -> Any:
        return next((part for key in self.PRINCIPAL if (part := getattr(self, key, None)) is not None), None)

    def to_sympy(self) -> Any:
        return _each(self._principal(), "to_sympy")

    def to_galois(self) -> Any:
        return _each(self._principal(), "to_galois")

    def to_sage(self) -> Any:
        return _each(self._principal(), "to_sage")

    def _repr_latex_(self) -> str | None:
        principal = self._principal()
        items = principal if isinstance(principal, list) else [principal]
        if principal is None or isinstance(principal, Elements) or len(str(items)) > LONGEST_LATEX:
            return None
        lines = r" \\ ".join(map(_latex, items))
        return rf"$\begin{{array}}{{l}} {lines} \end{{array}}$"

    def _staircase(self, basis: list[Any]) -> Picture:
        elements = [element if isinstance(element, list) else [element] for element in basis]
        context = self.context
        return Picture(_native.staircase_picture(elements, context.field.native, context.variables, context.order))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Answer) and (type(self), self.field, self.data) == (
            type(other),
            other.field,
            other.data,
        )

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.data, self.context)

    def __repr__(self) -> str:
        parts = (f"{key}={_brief(value)}" for key, value in self.data.items())
        return f"{type(self).__name__}({', '.join(parts)})"


def _brief(value: object) -> str:
    try:
        return _BRIEF.repr(value)
    except ValueError:
        return "<too long for str>"


def _each(value: Any, conversion: str) -> Any:
    if value is None or hasattr(value, conversion):
        return value if value is None else getattr(value, conversion)()
    return [_each(item, conversion) for item in value]


def _latex(value: Any) -> str:
    if isinstance(value, Answer):
        return _latex(value._principal())
    if isinstance(value, list):
        return "(" + ", ".join(map(_latex, value)) + ")"
    return value.latex() if isinstance(value, Expression) else str(value)


class Part(Generic[T]):
    """A key of the answer, converted when it is first asked for."""

    def __init__(self, convert: Callable[[Any, Context], T]) -> None:
        self.convert = convert

    def __set_name__(self, owner: type, key: str) -> None:
        self.key = key

    @overload
    def __get__(self, answer: None, owner: type) -> Self: ...
    @overload
    def __get__(self, answer: Answer, owner: type) -> T: ...
    def __get__(self, answer: Answer | None, owner: type) -> Self | T:
        if answer is None:
            return self
        if self.key not in answer.data:
            raise AttributeError(f'{self.key} was not computed; ask for it with also=["{self.key}"]')
        value = answer.__dict__[self.key] = self.convert(answer.data[self.key], answer.context)
        return value


def plain(value: Any, context: Context) -> Any:
    return value


def deep(convert: Callable[[Any, Context], object]) -> Callable[[Any, Context], Any]:
    """Converts within nested lists, and leaves None."""

    def nested(value: Any, context: Context) -> Any:
        if isinstance(value, list):
            return [nested(item, context) for item in value]
        return None if value is None else convert(value, context)

    return nested


polynomials = deep(Polynomial)
expressions = deep(Expression)


def elements(values: list[Any], context: Context) -> Any:
    if values and isinstance(values[0], list):
        return [elements(vector, context) for vector in values]
    if context.parameters:
        return expressions(values, context)
    return Elements(context.field.native.numbers(values), context.field)
