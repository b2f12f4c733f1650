"""SymPy."""

import re
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.polys.domains.modularinteger import ModularInteger
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import PolyElement

from .. import _native
from .._error import Error, inexact, unreadable
from .._field import Context, Field
from .._reader import Reader, name, polynomial_text, quotient
from .._values import Polynomial

ORDERS = ("lex", "grlex", "grevlex")


def field(given: Any) -> Field | None:
    if getattr(given, "is_FiniteField", False):
        return Field.of(f"ZZ/{given.mod}")
    return Field.of("QQ") if getattr(given, "is_QQ", False) else None


def read(value: Any, reader: Reader) -> Any:
    if isinstance(value, sympy.Integer):
        return reader.value(value.p)
    if isinstance(value, sympy.Rational):
        return quotient(value.p, value.q)
    if isinstance(value, ModularInteger):
        reader.carry(Field.of(f"ZZ/{value.mod}"))
        return int(value.val)
    if isinstance(value, sympy.MatrixBase | sympy.NDimArray):
        return reader.value(value.tolist())
    if isinstance(value, DomainMatrix):
        return reader.value(value.to_list())
    if isinstance(value, sympy.GroebnerBasis):
        reader.order = _order(value.order)
        return reader.value(value.polys)
    if isinstance(value, sympy.Tuple):
        return reader.value(value.args)
    if isinstance(value, PolyElement):
        reader.order = _order(value.ring.order)
        return _polynomial(value.terms(), value.ring.symbols, value.ring.domain, reader)
    if isinstance(value, sympy.Poly):
        return _polynomial(value.as_dict(native=True).items(), value.gens, value.domain, reader)
    if isinstance(value, sympy.Equality):
        return f"{_text(value.lhs, reader)} = {_text(value.rhs, reader)}"
    if isinstance(value, sympy.Expr):
        return _text(value, reader)
    if isinstance(value, sympy.FunctionClass):
        return name(value)
    if hasattr(value, "numerator") and hasattr(value, "denominator"):
        return quotient(value.numerator, value.denominator)
    raise unreadable(value)


def _order(order: Any) -> str:
    if str(order) not in ORDERS:
        raise Error("input", f"the order {order} cannot be read; use lex, grlex or grevlex")
    return str(order)


def _polynomial(terms: Any, symbols: Any, domain: Any, reader: Reader) -> str:
    if domain.is_FiniteField:
        reader.carry(Field.of(domain))
    reader.carry_ring(symbols)
    reader.symbols |= {str(symbol): symbol for symbol in symbols}
    coefficients = ((exponents, reader.value(domain.to_sympy(own))) for exponents, own in terms)
    return polynomial_text(coefficients, map(str, symbols))


def _text(value: Any, reader: Reader) -> str:
    for atom in value.atoms():
        if atom.is_Float:
            raise inexact(atom)
        if atom.is_Symbol and reader.symbols.setdefault(name(atom), atom) != atom:
            raise Error("input", f"two different symbols are named {atom}")
        if not (atom.is_Symbol or atom.is_Rational):
            raise Error("input", f"{atom} is not rational; put a symbol in its place")
    for call in sorted(value.atoms(AppliedUndef), key=str):
        reader.functions[name(call.func)] = call.func
        symbols = [argument.free_symbols for argument in call.args]
        if not reader.indices and all(len(own) == 1 for own in symbols):
            reader.indices = tuple(str(*own) for own in symbols)
    return str(value)


def element(number: Fraction, own: Field) -> Any:
    if own.degree == 1:
        return sympy.Rational(number.numerator, number.denominator)
    return sum(digit * sympy.Symbol("a") ** place for place, digit in enumerate(own.digits(int(number))))


def polynomial(own: Polynomial) -> Any:
    symbols = [own.context.symbols.get(variable, sympy.Symbol(variable)) for variable in own.variables]
    if own.context.parameters:
        return sympy.Poly(expression(own, own.context), *symbols)
    terms = {exponents: element(Fraction(number), own.field) for exponents, number in own.terms().items()}
    size = own.field.characteristic
    domain = sympy.QQ if size == 0 else sympy.GF(size) if own.field.name.startswith("GF") else sympy.ZZ
    domain = domain[sympy.Symbol("a")] if own.field.degree > 1 else domain
    return sympy.Poly.from_dict(terms or {(0,) * len(symbols): 0}, *symbols, domain=domain)


def expression(text: str, context: Context) -> Any:
    """Every name gets a stand-in, so that `S`, `E` or `lambda` is a symbol like any other."""
    stand_ins: dict[str, Any] = {}
    declared = {*context.symbols, *context.variables, *context.parameters}
    is_formula = context.notation == "formula"
    is_differential = context.notation == "differential"
    if is_differential:
        text = re.sub(r"f\^\((\d+)\)", lambda derivative: "f" + "'" * int(derivative[1]), text)

    def stand_in(word: re.Match[str]) -> str:
        name, bracket = word[1], word[2]
        if name[0].isdigit():
            value = sympy.Integer(_native.integer(name))
        elif is_differential and name.strip("'") == "f":
            value = sympy.Function("f")(sympy.Symbol("x")).diff(sympy.Symbol("x"), name.count("'"))
        elif bracket:
            value = getattr(sympy, name) if is_formula or name == "factorial" else sympy.Function(name)
        elif name == "I" and is_formula and name not in declared:
            value = sympy.I
        else:
            value = context.symbols.get(name, sympy.Symbol(name))
        key = f"_{len(stand_ins)}"
        stand_ins[key] = value
        return key + bracket

    def parsed(term: str) -> Any:
        stand_ins.clear()
        code = re.sub(r"(\d+|[A-Za-z_]\w*'*)(\(?)", stand_in, term).replace("^", "**")
        return sympy.parse_expr(code, dict(stand_ins), transformations=())

    return sympy.Add(*map(parsed, _summands(text)))


def _summands(text: str) -> list[str]:
    """Python's own parser overflows on a sum of some thousands of terms."""
    starts = [0]
    depth = 0
    for mark in re.finditer(r"[()]| [+-] ", text):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if depth == 0 and mark[0] != ")":
            starts.append(mark.start() + 1)
    return [text[start:end] for start, end in zip(starts, [*starts[1:], len(text)], strict=True)]
