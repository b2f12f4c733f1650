// The calls of recurra-cocoa.H that came after 0.1, beside CoCoALib's own algorithms and known answers.
#include <recurra-cocoa.H>
#include <cassert>
#include <iostream>

using namespace CoCoA;
using namespace CoCoA::Recurra;

static matrix Rows(const ring &R, const std::vector<std::string> &rows) {
    return NewDenseMat(R, detail::Map(rows, [&](const std::string &row) { return RingElems(R, row); }));
}

static SparsePolyRing Over(const ring &K, const std::string &parameters, const std::string &indeterminates) {
    return NewPolyRing(NewFractionField(NewPolyRing(K, symbols(parameters))), symbols(indeterminates));
}

static void CheckIdeals(const ring &K) {
    const SparsePolyRing P = NewPolyRing(K, symbols("x,y,z"), lex);
    const ideal I(RingElems(P, "x^2 + y*z - 5, 3*x*y - z^2"));
    const auto ours = gens(ReducedGroebner(I)), theirs = ReducedGBasis(I);
    assert(std::is_permutation(ours.begin(), ours.end(), theirs.begin(), theirs.end()));
    assert(NormalForms({RingElem(P, "x^3*y")}, I).at(0) == NF(RingElem(P, "x^3*y"), I));
}

static void CheckOperators(const ring &K) {
    const SparsePolyRing P = Over(K, "n", "S"), both = Over(K, "n", "S,T");
    const auto sum = DifferenceReduce(Rows(P, {"S^2"}), Rows(P, {"S-1"}), {{RingElem(P, "n")}});
    assert(IsOne(sum.operators(0, 0)) && sum.terms.at(0) == RingElem(CoeffRing(P), "2*n+1"));
    assert(DifferenceBasis(Rows(P, {"2*S-2"}), {{RingElem(P, "4")}}).terms.at(0) == 2);
    assert(DifferenceReduce(Rows(both, {"T"}), Rows(both, {"S-n"}), {{}, true}).operators == Rows(both, {"1/(n-1)"}));

    const Numbers catalan = RingElems(P, "1,1,2,5,14,42,132,429,1430,4862,16796,58786");
    const RingElem guessed = Guess(P, catalan).value().equation;
    assert(monic(guessed) == monic(RingElem(P, "(n+2)*S - (4*n+2)")));
    assert(DifferenceValues(RowMat({guessed}), {catalan}, {{12}}).at(0).at(0) == 208012);
    const SparsePolyRing plane = NewPolyRing(K, symbols("x,y"));
    const auto curve =
        Guess(plane, RingElems(plane, "1,1,2,5,14,42,132,429,1430,4862,16796,58786,208012,742900,2674440"),
              recurra::EquationKind::algebraic);
    assert(curve.value().equation == RingElem(plane, "x*y^2 - y + 1"));

    const SparsePolyRing table = Over(K, "n,k", "N,K");
    Numbers entries;
    for (long i = 0; i < 64; i++) entries.emplace_back(table, (i / 8 + 1) << i % 8);
    assert(DifferenceBasis(GuessEquations(table, {{8, 8}, entries})) == Rows(table, {"K-2", "N-(n+2)/(n+1)"}));
}

static void CheckIntegrals() {
    const SparsePolyRing bubble = Over(RingQQ(), "d,s", "k,p");
    const auto found = IntegralReduce({{2, 1}}, RingElems(bubble, "k^2, (k+p)^2"), {indet(bubble, 0)},
                                      RingElems(bubble, "p^2-s"), RingElem(bubble, "d"));
    assert(found.masters.at(0) == (recurra::Integral{1, 1}));
    assert(found.coefficients.at(0).at(0) == RingElem(CoeffRing(bubble), "(3-d)/s"));
}

int main() {
    GlobalManager manager;
    for (const ring &K : {ring(RingQQ()), ring(NewZZmod(32003))}) CheckIdeals(K), CheckOperators(K);
    CheckIntegrals();
    const SparsePolyRing P = Over(RingQQ(), "n", "S"), nine = NewPolyRing(NewZZmod(9), symbols("x"));
    assert(DifferenceClosedForm(Rows(P, {"S-2"}), {Numbers{zero(P)}}, {{std::string("1")}}).at(0).value().formula ==
           "2^n - 1");
    assert(SequenceClosedForm(RingElems(RingQQ(), "0,1,3,7,15,31")).value().formula == "2^n - 1");
    assert(SequenceMinPoly(nine, {RingElems(nine, "1,2,4,8")}) == RingElem(nine, "x-2"));
    std::cout << "finished\n";
}
