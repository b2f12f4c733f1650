"""The parts of answers: texts and lists that know how to become another package's objects."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Self

from . import _native
from ._error import Error
from ._field import Context, Field, Number, adapter


class Expression(str):
    """The text of an exact expression."""

    context: Context

    def __new__(cls, text: str, context: Context) -> Self:
        expression = super().__new__(cls, text)
        expression.context = context
        return expression

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.context)

    @property
    def field(self) -> Field:
        return self.context.field

    def to_number(self) -> Number:
        """Its value, if it is a constant."""
        return self.field.native.numbers([self])[0]

    def to_sympy(self) -> Any:
        return adapter("sympy").expression(self, self.context)

    def to_sage(self) -> Any:
        """An element of the symbolic ring, by way of SymPy."""
        try:
            return self.to_sympy()._sage_()
        except ImportError as error:
            raise Error("unsupported", "this takes SymPy and Sage's symbolic ring (passagemath-symbolics)") from error

    def latex(self) -> str:
        """
        >>> import recurra
        >>> print(recurra.sequence([4, 2, 1], variables=["x1"]).minimal_polynomial.latex())
        x_{1} - \\frac{1}{2}
        """
        text = re.sub(r"\((\d+)/(\d+)\)(?!\^)|(?<![\w^/])(\d+)/(\d+)(?![\w^])", r"\\frac{\1\3}{\2\4}", self)
        text = re.sub(r"\^(\w+|\([^()]*\))", lambda power: "^{" + power[1].strip("()") + "}", text)
        text = re.sub(r"sqrt\(([^()]*)\)", r"\\sqrt{\1}", text)
        text = re.sub(r"(?<![\\\w])[A-Za-z_]\w+", lambda word: _latex_name(word[0]), text)
        return re.sub(r"\*(?=\d|\\frac)", r" \\cdot ", text).replace("*", " ")

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _latex_name(name: str) -> str:
    if indexed := re.fullmatch(r"([A-Za-z])_?(\d+)", name):
        return f"{indexed[1]}_{{{indexed[2]}}}"
    return r"\Gamma" if name == "gamma" else r"\mathrm{" + name.replace("_", r"\_") + "}"


class Polynomial(Expression):
    """The text of a polynomial in `variables`."""

    @property
    def variables(self) -> tuple[str, ...]:
        return self.context.variables

    @property
    def order(self) -> str:
        return self.context.order

    def terms(self) -> dict[tuple[int, ...], Number]:
        """The coefficient of each tuple of exponents, greatest first.

        >>> import recurra
        >>> recurra.kernel(points=[[1, 2]]).groebner_basis[0].terms()
        {(0, 1): 1, (0, 0): -2}
        """
        if self.context.parameters:
            raise Error("unsupported", "the coefficients hold parameters; use to_sympy()")
        return _native.terms(self, self.field.native, self.variables, self.order)

    def coefficients(self) -> "Elements":
        """Those of a polynomial in one variable, constant first."""
        if len(self.variables) != 1:
            raise Error("input", f"this polynomial has {len(self.variables)} variables; use terms()")
        terms = self.terms()
        length = max(terms, default=(-1,))[0] + 1
        return Elements((terms.get((exponent,), 0) for exponent in range(length)), self.field)

    def to_sympy(self) -> Any:
        """A `Poly`. SymPy has no GF(p^k), so there the generator is the symbol `a` of the coefficients."""
        return adapter("sympy").polynomial(self)

    def to_galois(self) -> Any:
        return adapter("galois").polynomial(self.coefficients())

    def to_sage(self) -> Any:
        if self.context.parameters:
            return adapter("sage").parametric(self, self.context)
        return adapter("sage").polynomial(self.terms(), self.context)


class Elements(list[Number]):
    """Elements of `field`, as `int` or `Fraction`. In GF(p^k) the base-p digits are the coefficients."""

    def __init__(self, numbers: Iterable[Number], field: Field) -> None:
        super().__init__(numbers)
        self.field = field

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Elements, (list(self), self.field)

    def to_sympy(self) -> list[Any]:
        return [adapter("sympy").element(Fraction(number), self.field) for number in self]

    def to_galois(self) -> Any:
        return self.field.to_galois()(list(self))

    def to_sage(self) -> list[Any]:
        elements: list[Any] = adapter("sage").elements(self, self.field)
        return elements


class Picture(str):
    """The text of an SVG file, which a notebook draws."""

    def _repr_svg_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return f"<a picture of {len(self)} characters of SVG>"
