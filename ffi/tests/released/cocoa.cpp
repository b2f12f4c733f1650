// recurra-cocoa.H beside CoCoALib's own algorithms.
#include <unistd.h>

#include <recurra-cocoa.H>
#include <cassert>
#include <iostream>

using namespace CoCoA;
using namespace CoCoA::Recurra;

static matrix Rows(const ring &R, const std::vector<std::string> &rows) {
    return NewDenseMat(R, detail::Map(rows, [&](const std::string &row) { return RingElems(R, row); }));
}

static bool IsBasisOf(const ideal &ours, const ideal &theirs) {
    const auto &basis = ReducedGBasis(theirs);
    return std::is_permutation(gens(ours).begin(), gens(ours).end(), basis.begin(), basis.end());
}

// IdealOfPoints does not take extension fields.
static ideal Vanishing(const SparsePolyRing &P, const matrix &points) {
    if (!detail::IsExtension(CoeffRing(P))) return IdealOfPoints(P, points);
    ideal I(one(P));
    for (const auto &p : GetRows(points))
        I = intersect(I, ideal(indet(P, 0) - RingElem(P, p[0]), indet(P, 1) - RingElem(P, p[1]),
                               indet(P, 2) - RingElem(P, p[2])));
    return I;
}

static void CheckRing(const SparsePolyRing &P, const std::string &number) {
    const ring K = CoeffRing(P);
    const std::string C = "(" + number + ")";
    const RingElem c(P, number), x = indet(P, 0), y = indet(P, 1);
    Numbers s, table;
    for (long i = 0; i < 6; i++) s.push_back(power(c, i) + 1);
    for (long i = 0; i < 25; i++) table.push_back(power(c, i / 5) + power(c, i % 5));
    assert(SequenceMinPoly(P, {s}) == (x - c) * (x - 1));
    assert(gens(SequenceAnnihilator(P, {s}))[0] == (x - c * y) * (x - y));
    assert(ExtendArray(ideal((x - c) * (x - 1)), s, {{20}})[0] == power(RingElem(K, number), 20) + 1);
    assert(IsBasisOf(ArrayRelations(P, {{{5, 5}, table}}), intersect(ideal(x - c, y - 1), ideal(x - 1, y - c))));
    assert(ArrayRelations(P, {Array(Rows(K, {"1,0," + C, "0,0,0"}))}, Extent::periodic) ==
           colon(ideal(x * x - 1, y * y * y - 1), ideal(y * y + c)));
    assert(GensAsRows(VectorRelations(P, {{s, s}})) ==
           NewDenseMat(P, std::vector<Numbers>{{-one(P), one(P)}, {(x - c) * (x - 1), zero(P)}}));

    const matrix points = Rows(K, {"0,0,1", "1,0," + C, C + ",1," + C, "1,1,1", C + ",0,0"});
    const SparsePolyRing L = NewPolyRing(K, symbols("u,v,w"), lex);
    assert(IsBasisOf(PointsIdeal(P, points), Vanishing(P, points)));
    assert(IsBasisOf(ChangeOrder(Vanishing(P, points), L), Vanishing(L, points)));
    const matrix M = Rows(K, {C + ",1", "0,1"});
    assert(IsBasisOf(MatrixRelations(P, {M, M * M}), ideal((x - c) * (x - 1), y - x * x)));
    assert(gens(MatrixRelations(P, {M}, Rows(K, {"1", "0"})))[0][0] == x - c);
}

static void CheckSystems() {
    const ring R = NewPolyRing(NewFractionField(NewPolyRing(RingQQ(), symbols("n,k,d"))), symbols("N,K"));
    const matrix E = Rows(R, {"(n+1-k)*N - (n+1)", "(k+1)*K - (n-k)"});
    assert(DifferenceBasis(E) == Rows(R, {"K - (n-k)/(k+1)", "N - (n+1)/(n+1-k)"}));
    assert(DifferenceMasters(E).value() == Rows(R, {"1"}) && !DifferenceMasters(Rows(R, {"N"})));
    assert(DifferenceReduce(Rows(R, {"0, N"}), Rows(R, {"N-d, 0", "-n/2, 1"})) == Rows(R, {"d*(n+1)/2, 0"}));
}

static void CheckCarriesOn() {
    const SparsePolyRing P = NewPolyRing(RingQQ(), symbols("x,y,z"));
    try {
        ChangeOrder(ideal(indet(P, 0)), P);
        assert(false);
    } catch (const ErrorInfo &error) {
        assert(message(error).find("recurra: input: ") != std::string::npos);
    }
    matrix points = NewDenseMat(RingQQ(), 1000, 3);
    for (long i = 0; i < 3000; i++) SetEntry(points, i / 3, i % 3, RandomLong(0, 1000000000));
    const SignalWatcher watcher(SIGALRM);
    try {
        alarm(1);
        PointsIdeal(P, points);
        assert(false);
    } catch (const InterruptedBySignal &) {
    }
}

int main() {
    GlobalManager manager;
    CheckCarriesOn();
    CheckRing(NewPolyRing(RingQQ(), symbols("x,y,z")), "-2/3");
    CheckRing(NewPolyRing(NewZZmod(32003), symbols("x,y,z"), lex), "-5");
    const ring B = NewPolyRing(NewZZmod(7), symbols("t"));
    CheckRing(NewPolyRing(NewQuotientRing(B, "t^3+2"), symbols("x,y,z")), "t^2+3");
    CheckSystems();
    std::cout << "finished\n";
}
