"""Each package's objects go in and come back, and what is inexact or mixed is refused."""

import array
import pickle
from fractions import Fraction

import flint
import galois
import numpy
import pytest
import recurra
import sage.all__sagemath_flint as sage
import sage.all__sagemath_modules as modules
import sympy

TERMS = [3, 5, 9, 6]
GF11 = galois.GF(11, compile="python-calculate")
GF9 = galois.GF(9, irreducible_poly="x^2 + 1", compile="python-calculate")
x, y, n, q = sympy.symbols("x y n q")


@pytest.mark.parametrize(
    "terms",
    [
        GF11(TERMS),
        list(GF11(TERMS)),
        [flint.nmod(term, 11) for term in TERMS],
        [flint.fmpz_mod_ctx(11)(term) for term in TERMS],
        [flint.fq_default_ctx(11)(term) for term in TERMS],
        [sympy.GF(11)(term) for term in TERMS],
        [3, Fraction(10, 2), "9", sage.GF(11)(6)],
        modules.vector(sage.GF(11), TERMS),
    ],
)
def test_the_field_follows_the_data(terms):
    answer = recurra.sequence(terms)
    assert (answer.field.name, answer.coefficients) == ("GF(11)", [2, 8, 1])


@pytest.mark.parametrize("kind", [order + letter + width for order in "<>" for letter in "iu" for width in "1248"])
@pytest.mark.parametrize("field", ["QQ", "GF(2)", "GF(65521)", "GF(2^61-1)", "GF(2^127-1)", "ZZ/2^32"])
def test_arrays_of_every_integer_type(kind, field):
    bounds = numpy.iinfo(kind)
    terms = [bounds.min, bounds.max, 1, bounds.max - 1, bounds.min + 1] * 900
    unaligned = numpy.zeros(len(terms), [("pad", "u1"), ("term", kind)])["term"]
    unaligned[:] = terms
    expected = recurra.Field(field).native.numbers(terms)
    assert recurra.Field(field).native.numbers(unaligned) == expected
    assert recurra.Field(field).native.numbers(numpy.array(terms[::-1], kind)[::-1]) == expected
    assert recurra.sequence(unaligned[:20], field=field) == recurra.sequence(terms[:20], field=field)


def test_bytes_and_other_buffers():
    bits = [1, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0]
    expected = recurra.sequence(bits, field=2)
    assert recurra.sequence(b"\x96\x2c", bit_order="msb") == recurra.sequence(b"\x69\x34", bit_order="lsb") == expected
    for terms in (bytes(bits), array.array("h", bits), numpy.array(bits, bool), [bit == 1 for bit in bits]):
        assert recurra.sequence(terms, field="GF(2)") == expected


def test_integers_longer_than_str_allows():
    ratio = Fraction(-(7**6000), 5**7000)
    terms = [1, ratio, ratio**2]
    assert recurra.sequence(terms).coefficients == [-ratio, 1]
    assert recurra.sequence([1, 10**5000, 10**10000], also="profile").to_sympy().all_coeffs() == [1, -(10**5000)]
    assert recurra.extend("x - 10", [1], at=5000).values == [10**5000]


@pytest.mark.parametrize(
    "terms",
    [
        [1.0, 2.0],
        numpy.array([1.0, 2.0]),
        numpy.ma.array([1, 2], mask=[False, True]),
        numpy.array([1, 2], "datetime64[ns]"),
        numpy.ones((2, 2), int),
        [sympy.Float(1)],
        [sympy.pi],
        [flint.arb(1)],
        [sage.RR(1)],
        [flint.nmod(1, 5), flint.nmod(1, 7)],
        [GF9(1), sage.GF(9)(1)],
        [sage.GF(9).gen(), 5],
        {1, 2},
        [None],
        "12",
        [],
    ],
)
def test_what_is_refused(terms):
    with pytest.raises(recurra.Error) as caught:
        recurra.sequence(terms)
    assert caught.value.kind == "input"


def test_a_stated_field_must_be_that_of_the_data():
    for terms, field in ((GF11(TERMS), "GF(7)"), ([sage.Integers(9)(1)], "GF(9)"), (b"\x07", "GF(2)")):
        with pytest.raises(recurra.Error):
            recurra.sequence(terms, field=field)


def test_an_extension_keeps_its_modulus_and_parent():
    ratio = GF9(5)
    answer = recurra.sequence(GF9([1, ratio, ratio * ratio]))
    assert answer.to_galois() == galois.Poly([1, -ratio], field=GF9)
    parent = sage.GF(27, "z", modulus=[2, 2, 0, 1])
    z = parent.gen()
    answer = recurra.sequence([z**k + k for k in range(8)])
    assert answer.to_sage() == (parent["x"].gen() - z) * (parent["x"].gen() - 1) ** 2
    assert answer.next(1).to_sage() == [z**8 + 8]
    generator = flint.fq_default_ctx(5, 3).gen()
    assert recurra.sequence([generator**k for k in range(4)]).minimal_polynomial == "x + 4*a"


def test_rings_carry_their_variables_and_order():
    ring = sage.PolynomialRing(sage.GF(7), "v,u", order="lex")
    v, u = ring.gens()
    basis = recurra.groebner(ring.ideal(v**2 - u, v * u - 1)).to_sage()
    assert basis == [u**3 - 1, v - u**2] and basis[0].parent() is ring
    generators = [x**2 + y**2 - 5, sympy.Eq(x * y, 2)]
    theirs = sympy.groebner([x**2 + y**2 - 5, x * y - 2], x, y, order="lex", domain="QQ")
    assert recurra.groebner(generators, order="lex").to_sympy() == theirs.polys[::-1]
    assert recurra.kernel(basis=theirs, order="grevlex").groebner_basis == recurra.groebner(generators).groebner_basis
    s, t = flint.nmod_mpoly_ctx.get(("s", "t"), modulus=7, ordering="lex").gens()
    assert recurra.groebner([s**2 - t, s * t - 1]).groebner_basis == ["t^3 + 6", "s + 6*t^2"]


def test_matrices():
    rows = [[0, 1], [1, 1]]
    for matrix in (numpy.array(rows), sympy.Matrix(rows), flint.fmpz_mat(rows), modules.matrix(rows)):
        assert recurra.kernel(matrices=[matrix]).groebner_basis == ["x^2 - x - 1"]
    assert recurra.array(GF11([[1, 2], [3, 6]]), periodic=True).field.name == "GF(11)"


def test_equations_in_sympy_keep_their_symbols():
    k, S, f = sympy.Symbol("k", integer=True), sympy.Symbol("S"), sympy.Function("f")
    answer = recurra.system(sympy.Eq(f(k + 1), (k + S) * f(k)), reduce=f(k + 2))
    assert sympy.expand(answer.to_sympy()[0] - (k + S) * (k + S + 1) * f(k)) == 0


def test_answers_and_errors_can_be_pickled():
    for answer in (recurra.sequence(TERMS, field=11), recurra.groebner(["x^2 - y"]), recurra.sequence(GF9([1, 2, 3]))):
        assert pickle.loads(pickle.dumps(answer)) == answer
    assert pickle.loads(pickle.dumps(recurra.sequence(TERMS, field=11))).next(2) == [0, 10]
    assert pickle.loads(pickle.dumps(recurra.Error("limit", "why"))).kind == "limit"


def test_the_incremental_solvers_agree_with_the_direct_ones():
    terms = numpy.random.default_rng(1).integers(0, 7, 300)
    synthesizer = recurra.Synthesizer(7)
    profile = []
    for term in terms:
        synthesizer.push(term)
        profile.append(synthesizer.linear_complexity)
    assert profile == recurra.sequence(terms, field=7, want="profile").profile
    sakata = recurra.Sakata("x y", "GF(7)")
    for _ in range(15):
        i, j = sakata.next_index
        sakata.push(2**i + 3**j)
    assert (
        sakata.relations() == recurra.array([[2**i + 3**j for j in range(5 - i)] for i in range(5)], field=7).relations
    )
    assert {prediction.value for prediction in sakata.predictions()} == {(1 + 3**5) % 7}


def test_guessed_equations_in_sympy():
    catalan = [sympy.catalan(k) for k in range(30)]
    answer = recurra.guess(catalan, also=["differential_equation"])
    assert answer.to_sympy().replace(sympy.Function("a"), sympy.catalan).subs(n, 100) == 0
    series = (1 - sympy.sqrt(1 - 4 * x)) / (2 * x)
    assert sympy.simplify(answer.differential_equation.to_sympy().subs(sympy.Function("f")(x), series).doit()) == 0


def test_symbols_among_the_terms_are_parameters():
    assert recurra.sequence([q**k + 1 for k in range(5)]).to_sympy().as_expr().factor() == ((x - 1) * (x - q)).factor()
    t = sage.QQ["t"].gen()
    assert recurra.sequence([t**k for k in range(3)]).to_sage().list() == [-t, 1]
