"""Answers the harness's requests, one a line, through the typed functions and another package's own objects.

Data are built by that package's constructors, and answers are printed by it, so no conversion can hide its own fault.
"""

import functools
import json
import random
import re
import sys
from fractions import Fraction

import flint
import galois
import numpy
import recurra
import sage.all__sagemath_flint as sage
import sage.all__sagemath_modules as sage_modules
import sympy
from recurra._field import Context

ELEMENTS = ("sequences", "sequence", "points", "matrices", "vector", "vectors", "array", "arrays")
POLYNOMIALS = ("basis", "relations", "generators")
POLYNOMIAL_PARTS = ("minimal_polynomial", "connection_polynomial", "groebner_basis", "relations", "syzygies")


class Plain:
    def __init__(self, field, chance):
        self.field, self.chance = field, chance

    def row(self, numbers):
        return self.chance.choice([list, tuple, iter])(numbers)

    def polynomial(self, own):
        return str(own)

    def printed(self, own):
        return str(own)

    def equation(self, text):
        return text


class NumPy(Plain):
    def row(self, numbers):
        size = self.field.characteristic
        if self.field.degree == 1 and self.chance.random() < 0.5:
            numbers = [number - size * self.chance.randrange(2) for number in numbers]
        kinds = [numpy.dtype(order + letter + width) for order in "<>" for letter in "iu" for width in "1248"]
        ranges = {kind: range(numpy.iinfo(kind).min, numpy.iinfo(kind).max + 1) for kind in kinds}
        fitting = [kind for kind in kinds if all(type(n) is int and n in ranges[kind] for n in numbers)]
        kind = self.chance.choice([*fitting, object])
        step = self.chance.choice([1, 3, -1, -2])
        row = numpy.zeros(abs(step) * len(numbers), kind)[::step]
        row[:] = numbers
        return row


class SymPy(Plain):
    def row(self, numbers):
        if self.field.degree > 1:
            return numbers
        return [
            sympy.GF(self.field.characteristic)(n) if self.field.characteristic else sympy.Rational(n) for n in numbers
        ]

    def polynomial(self, own):
        if self.field.degree > 1:
            return str(own)
        expression = sympy.sympify(str(own), {name: sympy.Symbol(name) for name in own.variables})
        return self.chance.choice([expression, sympy.Poly(expression, *map(sympy.Symbol, own.variables))])

    def printed(self, own):
        converted = own.to_sympy()
        return re.sub(r"\*\*", "^", str(converted.as_expr()))

    def equation(self, text):
        names = {
            name: (sympy.Function if bracket else sympy.Symbol)(name)
            for name, bracket in re.findall(r"([A-Za-z_]\w*)(\(?)", text)
        }
        sides = [sympy.sympify(side, names) for side in text.split("=")]
        return sympy.Eq(*sides, evaluate=False) if len(sides) == 2 else sides[0]


@functools.cache
def galois_field(field):
    modulus = field.modulus and field.modulus.replace("a", "x").replace("*", "")
    return galois.GF(field.characteristic, field.degree, irreducible_poly=modulus, compile="python-calculate")


class Galois(Plain):
    def row(self, numbers):
        return galois_field(self.field)(numbers)

    def printed(self, own):
        if not isinstance(own, recurra.Polynomial) or len(own.variables) > 1:
            return str(own)
        converted = own.to_galois()
        text = self.element if self.field.degree > 1 else int
        return "+".join(f"({text(c)})*{own.variables[0]}^{k}" for k, c in enumerate(converted.coeffs[::-1]))

    def element(self, code):
        return "+".join(f"{digit}*a^{k}" for k, digit in enumerate(code.vector().tolist()[::-1]))


class Flint(Plain):
    def row(self, numbers):
        p = self.field.characteristic
        if self.field.degree > 1:
            modulus = flint.fmpz_mod_poly_ctx(p)(self.field.modulus_digits())
            context = flint.fq_default_ctx(modulus=modulus)
            return [context(self.field.digits(number)) for number in numbers]
        if p == 0:
            return [flint.fmpq(Fraction(n).numerator, Fraction(n).denominator) for n in numbers]
        is_word = p < 2**63 and self.chance.random() < 0.5
        return [flint.nmod(n, p) if is_word else flint.fmpz_mod_ctx(p)(n) for n in numbers]


@functools.cache
def sage_field(field):
    p = field.characteristic
    if field.degree == 1:
        return sage.Integers(p) if p else sage.QQ
    return sage.GF(p**field.degree, "a", modulus=sage.GF(p)["a"](field.modulus))


class Sage(Plain):
    def row(self, numbers):
        parent = sage_field(self.field)
        row = [parent.from_integer(n) if self.field.degree > 1 else parent(sage.QQ(n)) for n in numbers]
        return sage_modules.vector(parent, row) if self.chance.random() < 0.5 else row

    def polynomial(self, own):
        return sage.PolynomialRing(sage_field(self.field), list(own.variables))(str(own))

    def printed(self, own):
        return str(own.to_sage() if isinstance(own, recurra.Polynomial) else own)


def choose_host(field, chance):
    # galois takes seconds to set up each field.
    is_small = field.name in ("GF(2)", "GF(3)", "GF(7)", "GF(2^2)", "GF(3^2)")
    return (Galois if is_small and chance.random() < 0.4 else chance.choice([Plain, NumPy, SymPy, Flint, Sage]))(
        field, chance
    )


def rows(value, host):
    if value and all(isinstance(item, list) for item in value):
        return [rows(item, host) for item in value]
    return host.row(host.field.native.numbers(value)) if value else value


def each(value, convert):
    return [each(item, convert) for item in value] if isinstance(value, list) else convert(value)


def polynomial(text, context, host):
    own = recurra.Polynomial(str(text), context)
    own.terms()
    return host.polynomial(own)


def converted(request, host):
    """What is wrong on purpose stays as it is."""
    keys = dict(request)
    try:
        for key in set(ELEMENTS) & set(keys):
            keys[key] = rows(keys[key], host)
        for key in set(POLYNOMIALS) & set(keys) if "variables" in keys else ():
            context = Context(host.field, tuple(keys["variables"]))
            keys[key] = each(keys[key], functools.partial(polynomial, context=context, host=host))
        if "equations" in keys and host.field.name == "QQ":
            keys["equations"] = each(keys["equations"], host.equation)
    except (recurra.Error, sympy.SympifyError):
        return dict(request)
    return keys


def call(keys):
    task = keys.pop("task")
    if task in ("sequence", "annihilator"):
        return getattr(recurra, task)(*keys.pop("sequences", ()), **keys)
    if task == "array":
        return recurra.array(*keys.pop("arrays", [keys.pop("array")] if "array" in keys else ()), **keys)
    if task == "extend":
        return recurra.extend(keys.pop("relations"), keys.pop("array", None), **keys)
    if task == "guess":
        return recurra.guess(keys.pop("sequence" if "sequence" in keys else "array"), **keys)
    if task != "system":
        keys.setdefault("order", "grevlex")
    return getattr(recurra, task)(**keys)


def answer(request):
    field = recurra.Field(request.get("field", "QQ"), request.get("modulus"))
    problem = {key: value for key, value in request.items() if key not in ("algorithm", "seconds")}
    host = choose_host(field, random.Random(json.dumps(problem)))
    found = call(converted(request, host))
    if request["task"] == "sequence" and request["algorithm"] == "auto" and "variables" not in request:
        typed = call(
            converted({key: request[key] for key in ("task", "field", "modulus", "sequences") if key in request}, host)
        )
        assert typed.coefficients == typed.minimal_polynomial.coefficients()
        assert all(found.data.get(key, value) == value for key, value in typed.data.items())

    def printed(part):
        return host.printed(part) if isinstance(part, recurra.Expression) else part

    typed = {key: each(getattr(found, key), printed) for key in found.data if key in POLYNOMIAL_PARTS}
    return found.data | typed


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    for line in sys.stdin:
        try:
            response = answer(json.loads(line))
        except recurra.Error as error:
            response = {"error": {"kind": error.kind, "message": str(error)}}
        print(json.dumps(response), flush=True)
