"""Finds and solves linear recurrences exactly.

>>> import recurra
>>> answer = recurra.sequence([3, 5, 9, 6], field="GF(11)")
>>> answer.linear_complexity, answer.coefficients
(2, [2, 8, 1])
"""

from ._answer import Answer
from ._answers import (
    AnnihilatorAnswer,
    ArrayAnswer,
    BasisAnswer,
    ClosedForm,
    Equation,
    ExtendAnswer,
    GuessAnswer,
    SystemAnswer,
)
from ._error import Error
from ._field import Field
from ._incremental import Prediction, Sakata, Synthesizer
from ._native import VERSION
from ._request import run
from ._sequence import SequenceAnswer, sequence
from ._tasks import annihilator, array, extend, groebner, guess, integrals, kernel, system
from ._values import Elements, Expression, Picture, Polynomial

__version__: str = VERSION

__all__ = [
    "AnnihilatorAnswer",
    "Answer",
    "ArrayAnswer",
    "BasisAnswer",
    "ClosedForm",
    "Elements",
    "Equation",
    "Error",
    "Expression",
    "ExtendAnswer",
    "Field",
    "GuessAnswer",
    "Picture",
    "Polynomial",
    "Prediction",
    "Sakata",
    "SequenceAnswer",
    "Synthesizer",
    "SystemAnswer",
    "annihilator",
    "array",
    "extend",
    "groebner",
    "guess",
    "integrals",
    "kernel",
    "run",
    "sequence",
    "system",
]
