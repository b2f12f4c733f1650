// Recurra for CoCoALib: linear recurrences of sequences, arrays and difference systems. Needs C++17.
//
// Answers are in the field, indeterminates and ordering of the ring P. The field is QQ, ZZ/(p) or ZZ/(p)[a]/(m).
// SequenceMinPoly, ExtendArray and DifferenceValues also take ZZ/(m), for any m.
// Failures are thrown as CoCoA::ErrorInfo, and a call stops for CoCoA::CheckForInterrupt.
#ifndef RECURRA_COCOA_H
#define RECURRA_COCOA_H

#include "recurra-cocoa-operators.H"

namespace CoCoA::Recurra {

/// The monic polynomial of least degree, in the first indeterminate, that gives a recurrence for every sequence.
inline RingElem SequenceMinPoly(const SparsePolyRing &P, const std::vector<Numbers> &sequences) {
    return detail::Call("SequenceMinPoly", [&](const recurra::Control &control) {
        const detail::Ring R(P, 1);
        recurra::Terms terms{recurra::shortest_recurrence(R.SendLists(sequences), control).minimal_polynomial, {}, {}};
        for (std::size_t i = 0; i < terms.coefficients.size(); i++) terms.exponents.push_back(i);
        return R.Receive(terms, 1)[0];
    });
}

/// Norton's homogeneous ideal, in the first two indeterminates.
inline ideal SequenceAnnihilator(const SparsePolyRing &P, const std::vector<Numbers> &sequences) {
    return detail::Call("SequenceAnnihilator", [&](const recurra::Control &control) {
        const detail::Ring R(P, 2);
        return R.ReceiveIdeal(recurra::annihilator(R.SendLists(sequences), control).groebner_basis, false);
    });
}

/// The relations common to the arrays, in an indeterminate for each index.
inline ideal ArrayRelations(const SparsePolyRing &P, const std::vector<Array> &arrays, Extent extent = Extent::finite) {
    return detail::Call("ArrayRelations", [&](const recurra::Control &control) {
        detail::Require(!arrays.empty(), "there are no arrays");
        const detail::Ring R(P, arrays[0].shape.size());
        const auto answer = recurra::array_relations(R.ours, R.SendArrays(arrays), extent, control);
        return R.ReceiveIdeal(answer.relations, answer.consistent);
    });
}

/// The module of relations common to vectors of arrays.
inline FinGenModule VectorRelations(const SparsePolyRing &P, const std::vector<std::vector<Array>> &vectors,
                                    Extent extent = Extent::finite) {
    return detail::Call("VectorRelations", [&](const recurra::Control &control) {
        detail::Require(!vectors.empty() && !vectors[0].empty(), "there are no arrays");
        const detail::Ring R(P, vectors[0][0].shape.size());
        const auto tables = detail::Map(vectors, [&](const auto &arrays) { return R.SendArrays(arrays); });
        return R.ReceiveModule(recurra::vector_relations(R.ours, tables, extent, control).relations, vectors[0].size());
    });
}

/// The entries at the indices, counted from 0, where the generators of I are a Groebner basis of relations.
inline Numbers ExtendArray(const ideal &I, const Array &known, const recurra::Indices &at) {
    return detail::Call("ExtendArray", [&](const recurra::Control &control) {
        const detail::Ring R(RingOf(I), known.shape.size());
        return R.Receive(recurra::extend(R.ours, R.SendPolys(gens(I)), R.SendArray(known), at, control));
    });
}

/// The ideal of the points in the rows.
inline ideal PointsIdeal(const SparsePolyRing &P, const ConstMatrixView &points) {
    return detail::Call("PointsIdeal", [&](const recurra::Control &control) {
        const detail::Ring R(P, NumIndets(P));
        return R.ReceiveIdeal(recurra::points_ideal(R.ours, R.SendLists(GetRows(points)), control).groebner_basis,
                              true);
    });
}

/// All f with f(M) = 0, for commuting matrices.
inline ideal MatrixRelations(const SparsePolyRing &P, const std::vector<matrix> &matrices) {
    return detail::Call("MatrixRelations", [&](const recurra::Control &control) {
        const detail::Ring R(P, matrices.size());
        return R.ReceiveIdeal(recurra::matrix_relations(R.ours, R.SendMatrices(matrices), control).groebner_basis,
                              true);
    });
}

/// The module of all (f_1, ..., f_N) with f_1(M) v_1 + ... + f_N(M) v_N = 0, for the columns v_i.
inline FinGenModule MatrixRelations(const SparsePolyRing &P, const std::vector<matrix> &matrices,
                                    const ConstMatrixView &V) {
    return detail::Call("MatrixRelations", [&](const recurra::Control &control) {
        const detail::Ring R(P, matrices.size());
        const auto answer =
            recurra::matrix_relations(R.ours, R.SendMatrices(matrices), R.SendLists(GetCols(V)), control);
        return R.ReceiveModule(answer.groebner_basis, NumCols(V));
    });
}

/// The zero-dimensional ideal I in the ring P, whose indeterminates correspond by position. Calls GBasis(I).
inline ideal ChangeOrder(const ideal &I, const SparsePolyRing &P) {
    return detail::Call("ChangeOrder", [&](const recurra::Control &control) {
        const detail::Ring from(RingOf(I), NumIndets(RingOf(I))), to(P, NumIndets(P));
        const auto basis = from.SendPolys(GBasis(I));
        const auto answer = recurra::change_order(from.ours, basis, to.ours, recurra::Trust::trusted, control);
        return to.ReceiveIdeal(answer.groebner_basis, true);
    });
}

/// The ideal I, with its reduced Groebner basis for generators.
inline ideal ReducedGroebner(const ideal &I) {
    return detail::Call("ReducedGroebner", [&](const recurra::Control &control) {
        const detail::Ring R(RingOf(I), NumIndets(RingOf(I)));
        return R.ReceiveIdeal(recurra::groebner_basis(R.ours, R.SendPolys(gens(I)), control), true);
    });
}

inline std::vector<RingElem> NormalForms(const std::vector<RingElem> &targets, const ideal &I) {
    return detail::Call("NormalForms", [&](const recurra::Control &control) {
        const detail::Ring R(RingOf(I), NumIndets(RingOf(I)));
        return detail::Map(recurra::normal_forms(R.ours, R.SendPolys(gens(I)), R.SendPolys(targets), control),
                           [&](const recurra::Polynomial &f) { return R.Receive(f.terms(), 1)[0]; });
    });
}

/// A formula in n for rational terms, from their shortest recurrence.
inline std::optional<recurra::ClosedForm> SequenceClosedForm(const Numbers &terms) {
    return detail::Call("SequenceClosedForm", [&](const recurra::Control &control) {
        return recurra::closed_form(detail::Ring(RingQQt(1), 1).Send(terms), control);
    });
}

}  // namespace CoCoA::Recurra

#endif
