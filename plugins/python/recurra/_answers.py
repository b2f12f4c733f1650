"""The answers of each task but `sequence`. In a module, a polynomial is a list of them."""

import dataclasses
from typing import Any, Literal

from ._answer import Answer, Part, deep, elements, expressions, plain, polynomials
from ._field import Context
from ._values import Elements, Expression, Picture, Polynomial


class ClosedForm(Answer):
    """A formula that holds from the index `start` on."""

    PRINCIPAL = ("formula",)

    formula: Part[Expression] = Part(lambda text, own: Expression(text, dataclasses.replace(own, notation="formula")))

    @property
    def start(self) -> int:
        return int(self.data["from"])

    @property
    def end(self) -> int | None:
        """The last index, if a condition bounds it."""
        return int(self.data["to"]) if "to" in self.data else None


class AnnihilatorAnswer(Answer):
    DEFAULT = ("groebner_basis", "dimension")
    PRINCIPAL = ("groebner_basis", "minimal_basis", "viable_pair")

    groebner_basis: Part[list[Polynomial]] = Part(polynomials)
    dimension: Part[int] = Part(plain)
    viable_pair: Part[list[Polynomial]] = Part(polynomials)
    auxiliary_polynomial: Part[Polynomial] = Part(polynomials)
    minimal_basis: Part[list[Polynomial]] = Part(polynomials)
    syzygies: Part[list[list[Polynomial]]] = Part(polynomials)
    form_vector: Part[list[Polynomial]] = Part(polynomials)
    degree_vector: Part[list[int]] = Part(plain)

    def plot(self) -> Picture:
        """The staircase."""
        return self._staircase(self.groebner_basis)


class ArrayAnswer(Answer):
    DEFAULT = ("relations", "staircase", "linear_complexity", "unique", "consistent", "evidence")
    PRINCIPAL = ("relations",)

    relations: Part[list[Polynomial]] = Part(polynomials)
    staircase: Part[list[Polynomial]] = Part(polynomials)
    linear_complexity: Part[int] = Part(plain)
    unique: Part[bool] = Part(plain)
    consistent: Part[bool] = Part(plain)
    evidence: Part[list[str]] = Part(plain)
    surplus: Part[list[int]] = Part(plain)

    def plot(self) -> Picture:
        """The staircase, in two variables."""
        return self._staircase(self.relations)


class BasisAnswer(Answer):
    """The answer of `kernel` and of `groebner`."""

    DEFAULT = ("groebner_basis", "staircase")
    PRINCIPAL = ("groebner_basis", "reduced")

    groebner_basis: Part[list[Polynomial]] = Part(polynomials)
    staircase: Part[list[Polynomial] | None] = Part(polynomials)
    reduced: Part[list[Polynomial]] = Part(polynomials)
    janet_like_basis: Part[list[Polynomial]] = Part(polynomials)
    dimension: Part[int] = Part(plain)
    hilbert_series: Part[Expression] = Part(expressions)

    def plot(self) -> Picture:
        """The staircase, in two variables."""
        return self._staircase(self.groebner_basis)


class ExtendAnswer(Answer):
    DEFAULT = PRINCIPAL = ("values",)

    values: Part[Elements] = Part(elements)


class Equation(Answer):
    """A guessed equation, whose left side is `equation`."""

    PRINCIPAL = ("equation",)

    equation: Part[Expression] = Part(expressions)
    coefficients: Part[list[Polynomial]] = Part(polynomials)
    order: Part[int] = Part(plain)
    degree: Part[int] = Part(plain)
    surplus: Part[int] = Part(plain)

    @property
    def start(self) -> int:
        """The index from which a recurrence holds."""
        return int(self.data["from"])


def _equation_in(variable: str, notation: Literal["plain", "differential"] = "plain") -> Part[Equation | None]:
    def convert(data: dict[str, Any], context: Context) -> Equation:
        return Equation(data, dataclasses.replace(context, variables=(variable,), notation=notation))

    return Part(deep(convert))


class GuessAnswer(Answer):
    """A part is None unless the data confirm it."""

    DEFAULT = ("recurrence",)
    PRINCIPAL = ("recurrence", "equations", "differential_equation", "algebraic_equation")

    recurrence = _equation_in("n")
    smaller_recurrence = _equation_in("n")
    differential_equation = _equation_in("x", "differential")
    algebraic_equation = _equation_in("x")
    equations: Part[list[Expression] | None] = Part(expressions)


class SystemAnswer(Answer):
    """The answer of `system` and of `integrals`."""

    DEFAULT = ("janet_like_basis", "groebner_basis", "masters")
    PRINCIPAL = ("closed_forms", "reduced", "groebner_basis", "masters")

    janet_like_basis: Part[list[Expression]] = Part(expressions)
    groebner_basis: Part[list[Expression]] = Part(expressions)
    masters: Part[list[Expression] | None] = Part(expressions)
    reduced: Part[list[Expression]] = Part(expressions)
    janet_basis: Part[list[Expression]] = Part(expressions)
    hilbert_series: Part[Expression] = Part(expressions)
    cofactors: Part[list[Expression]] = Part(expressions)
    divisors: Part[list[Expression]] = Part(expressions)
    closed_forms: Part[list[ClosedForm | None]] = Part(deep(ClosedForm))

    @property
    def values(self) -> Elements:
        """`reduced` as numbers, which they must all be."""
        return Elements(self.field.native.numbers(self.data["reduced"]), self.field)
