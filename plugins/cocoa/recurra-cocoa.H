// Recurra for CoCoALib: linear recurrences of sequences, arrays and difference systems. Needs C++17.
//
// Answers are in the field, indeterminates and ordering of the ring P. The field is QQ, ZZ/(p) or ZZ/(p)[a]/(m).
// Failures are thrown as CoCoA::ErrorInfo, and a call stops for CoCoA::CheckForInterrupt.
#ifndef RECURRA_COCOA_H
#define RECURRA_COCOA_H

#include <recurra.hpp>

#include <algorithm>
#include <sstream>

#include "CoCoA/library.H"

namespace CoCoA::Recurra {

using Numbers = std::vector<RingElem>;

/// The known entries of an array, the last index running fastest.
struct Array {
    Array(std::vector<std::size_t> shape, Numbers entries) : shape(std::move(shape)), entries(std::move(entries)) {}
    Array(const Numbers &terms) : Array({terms.size()}, terms) {}
    /// M(i,j) is the entry at x^i*y^j.
    Array(const ConstMatrixView &M) : shape{std::size_t(NumRows(M)), std::size_t(NumCols(M))} {
        for (long i = 0; i < NumRows(M); i++)
            for (long j = 0; j < NumCols(M); j++) entries.push_back(M(i, j));
    }
    std::vector<std::size_t> shape;
    Numbers entries;
};

using recurra::Extent;

namespace detail {

template <class Value> std::string Text(const Value &value) {
    std::ostringstream out;
    out << value;
    return out.str();
}

template <class Items, class Convert> auto Map(const Items &items, Convert convert) {
    std::vector<decltype(convert(items[0]))> result;
    for (const auto &item : items) result.push_back(convert(item));
    return result;
}

inline std::vector<std::string> Names(const std::string &stem, long count) {
    std::vector<std::string> names;
    for (long i = 1; i <= count; i++) names.push_back(stem + Text(i));
    return names;
}

inline void Require(bool condition, const char *message) {
    if (!condition) throw recurra::Error(recurra::ErrorKind::input, message);
}

/// Gives `body` a Control, and turns Recurra's errors into CoCoA's.
template <class Body> auto Call(const char *name, Body body) {
    recurra::Control control;
    control.cancelled = [name] { return CheckForInterrupt(name), false; };
    try {
        return body(control);
    } catch (const recurra::Error &error) {
        CoCoA_THROW_ERROR(std::string("recurra: ") + recurra::name(error.kind()) + ": " + error.what(), name);
        throw;
    }
}

inline bool IsExtension(const ring &K) { return IsQuotientRing(K) && IsSparsePolyRing(BaseRing(K)); }

/// The text of a polynomial over QQ or a prime field, with `names` for its indeterminates.
inline std::string PolyText(ConstRefRingElem f, const std::vector<std::string> &names) {
    std::string sum = "0";
    for (auto term = BeginIter(f); !IsEnded(term); ++term) {
        sum += "+(" + Text(coeff(term)) + ")";
        for (std::size_t i = 0; i < names.size(); i++) sum += "*" + names[i] + "^" + Text(exponent(PP(term), i));
    }
    return sum;
}

inline recurra::Field FieldOf(const ring &K) {
    if (IsQQ(K)) return recurra::Field("QQ");
    const auto p = Text(characteristic(K));
    if (IsQuotientRing(K) && IsZZ(BaseRing(K))) return recurra::Field("GF(" + p + ")");
    if (p == "0" || !IsExtension(K) || NumIndets(BaseRing(K)) != 1 || IsExtension(CoeffRing(BaseRing(K))))
        throw recurra::Error(recurra::ErrorKind::unsupported, "the coefficients must be QQ or a finite field");
    const RingElem modulus = monic(GBasis(DefiningIdeal(K)).at(0));
    return recurra::Field("GF(" + p + "^" + Text(deg(modulus)) + ")", PolyText(modulus, {"a"}));
}

inline recurra::Order OrderOf(const SparsePolyRing &P, long count) {
    const ConstMatrixView M = OrdMat(P);
    std::vector<std::vector<std::int64_t>> rows;
    for (long i = 0; i < NumRows(M); i++) {
        std::vector<std::int64_t> row;
        for (long j = 0; j < count; j++) row.push_back(ConvertTo<long>(M(i, j)));
        if (row != std::vector<std::int64_t>(count)) rows.push_back(row);
    }
    return rows;
}

/// The first `count` indeterminates of P, on both sides. Recurra calls them x1, x2, ...
struct Ring {
    Ring(const SparsePolyRing &P, long count)
        : P(P),
          K(CoeffRing(P)),
          count(Checked(P, count)),
          field(FieldOf(K)),
          ours(field, Names("x", count), OrderOf(P, count)) {}

    recurra::Vector Send(const Numbers &numbers) const {
        return recurra::Vector::parse(
            field, Map(numbers, [&](const RingElem &given) {
                Require(owner(given) != P || IsConstant(given), "an entry is a polynomial that is not constant");
                const RingElem c = owner(given) == P ? RingElem(ConstantCoeff(given)) : RingElem(K, given);
                return IsExtension(K) ? PolyText(CanonicalRepr(c), {"a"}) : Text(c);
            }));
    }

    recurra::Table SendArray(const Array &A) const { return recurra::Table::box(A.shape, Send(A.entries)); }

    std::vector<recurra::Table> SendArrays(const std::vector<Array> &arrays) const {
        return Map(arrays, [&](const Array &A) { return SendArray(A); });
    }

    std::vector<recurra::Vector> SendLists(const std::vector<Numbers> &lists) const {
        return Map(lists, [&](const Numbers &list) { return Send(list); });
    }

    std::vector<recurra::Matrix> SendMatrices(const std::vector<matrix> &matrices) const {
        return Map(matrices, [&](const matrix &M) { return SendLists(GetRows(M)); });
    }

    std::vector<recurra::Polynomial> SendPolys(const std::vector<RingElem> &polys) const {
        return Map(polys, [&](const RingElem &f) {
            Require(owner(f) == P, "the polynomials must be in one ring");
            Numbers coefficients;
            std::vector<std::uint32_t> powers;
            for (auto term = BeginIter(f); !IsEnded(term); ++term) {
                coefficients.push_back(coeff(term));
                for (long i = 0; i < NumIndets(P); i++) {
                    const long power = exponent(PP(term), i);
                    Require(i < count ? power <= long(UINT32_MAX) : power == 0,
                            "an exponent is too large for the data");
                    if (i < count) powers.push_back(power);
                }
            }
            return recurra::Polynomial(ours, recurra::Terms{Send(coefficients), powers, {}});
        });
    }

    Numbers Receive(const recurra::Vector &vector) const {
        return Map(vector.numbers(), [&](const std::string &number) {
            if (IsQQ(K)) return RingElem(K, BigRatFromString(number));
            if (!IsExtension(K)) return RingElem(K, BigIntFromString(number));
            const BigInt p = characteristic(K);
            RingElem sum(K), power(K, 1), a(K, indet(BaseRing(K), 0));
            for (BigInt digits = BigIntFromString(number); !IsZero(digits); digits /= p, power *= a)
                sum += (digits % p) * power;
            return sum;
        });
    }

    /// The components of an element, of which a polynomial has one.
    std::vector<RingElem> Receive(const recurra::Terms &terms, long rank) const {
        const Numbers coefficients = Receive(terms.coefficients);
        std::vector<geobucket> sums(rank, geobucket(P));
        std::vector<long> powers(NumIndets(P));
        for (std::size_t k = 0; k < coefficients.size(); k++) {
            std::copy_n(terms.exponents.begin() + k * count, count, powers.begin());
            RingElem term = monomial(P, coefficients[k], powers);
            sums[terms.components.empty() ? 0 : terms.components[k]].myAddClear(term, 1);
        }
        std::vector<RingElem> components(rank, zero(P));
        for (long i = 0; i < rank; i++) AddClear(components[i], sums[i]);
        return components;
    }

    ideal ReceiveIdeal(const std::vector<recurra::Polynomial> &basis, bool IsGBasis) const {
        const ideal I(P, Map(basis, [&](const recurra::Polynomial &f) { return Receive(f.terms(), 1)[0]; }));
        if (IsGBasis) SetGBasisAsGens(I);
        return I;
    }

    FinGenModule ReceiveModule(const std::vector<recurra::Polynomial> &basis, long rank) const {
        const FreeModule F = NewFreeModule(P, rank);
        return submodule(F, Map(basis, [&](const recurra::Polynomial &f) {
                             const auto components = Receive(f.terms(), rank);
                             ModuleElem sum(F);
                             for (long i = 0; i < rank; i++) sum += components[i] * gens(F)[i];
                             return sum;
                         }));
    }

    static long Checked(const SparsePolyRing &P, long count) {
        Require(IsCommutative(P), "the ring must be commutative");
        Require(count <= NumIndets(P), "the data need more indeterminates than the ring has");
        return count;
    }

    const SparsePolyRing P;
    const ring K;
    const long count;
    const recurra::Field field;
    const recurra::Ring ours;
};

/// Difference operators on both sides: a row for each equation, a column for each function, the last greatest.
struct Operators {
    explicit Operators(const ConstMatrixView &M) : P(RingOf(M)), F(CoeffRing(P)), rank(NumCols(M)) {
        Require(IsFractionField(F) && IsSparsePolyRing(BaseRing(F)) && NumIndets(BaseRing(F)) >= NumIndets(P),
                "the coefficients must be a fraction field with an index for each shift");
        names = Names("p", NumIndets(BaseRing(F)));
        system.field = FieldOf(CoeffRing(BaseRing(F)));
        system.indices.assign(names.begin(), names.begin() + NumIndets(P));
        system.parameters.assign(names.begin() + NumIndets(P), names.end());
        system.functions = Names("f", rank);
        std::reverse(system.functions.begin(), system.functions.end());
        system.order = OrderOf(P, NumIndets(P));
        system.equations = Send(M);
    }

    std::vector<std::string> Send(const ConstMatrixView &M) const {
        Require(RingOf(M) == P && NumCols(M) == rank, "the matrices must have the same ring and number of columns");
        return Map(GetRows(M), [&](const std::vector<RingElem> &row) {
            std::string sum = "0";
            for (long i = 0; i < rank; i++)
                for (auto term = BeginIter(row[i]); !IsEnded(term); ++term) {
                    sum += "+(" + PolyText(num(coeff(term)), names) + ")/(" + PolyText(den(coeff(term)), names) +
                           ")*f" + Text(i + 1);
                    for (long j = 0; j < NumIndets(P); j++)
                        sum += (j ? "," : "(") + names[j] + "+" + Text(exponent(PP(term), j));
                    sum += ")";
                }
            return sum;
        });
    }

    matrix Receive(const std::vector<recurra::Expression> &expressions) const {
        const SparsePolyRing named =
            NewPolyRing(CoeffRing(BaseRing(F)), Map(names, [](auto &name) { return symbol(name); }));
        const FractionField fractions = NewFractionField(named);
        const RingHom rename =
            InducedHom(fractions, EmbeddingHom(F)(PolyAlgebraHom(named, BaseRing(F), indets(BaseRing(F)))));
        matrix M = NewDenseMat(P, expressions.size(), rank);
        for (long i = 0; i < NumRows(M); i++)
            for (const auto &term : expressions[i].terms) {
                const long column = rank - 1 - term.function.value();
                const std::vector<long> shift(term.shift.begin(), term.shift.end());
                SetEntry(M, i, column,
                         M(i, column) + monomial(P, rename(RingElem(fractions, term.coefficient)), shift));
            }
        return M;
    }

    const SparsePolyRing P;
    const ring F;
    const long rank;
    std::vector<std::string> names;
    recurra::System system;
};

}  // namespace detail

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

/// The reduced Groebner basis of difference equations, one in each row, with a column for each function. The i-th
/// indeterminate shifts the i-th indeterminate of the coefficients, a fraction field: c*S^2 means c*f(n+2).
inline matrix DifferenceBasis(const ConstMatrixView &equations) {
    return detail::Call("DifferenceBasis", [&](const recurra::Control &control) {
        const detail::Operators operators(equations);
        return operators.Receive(recurra::solve(operators.system, control).groebner_basis);
    });
}

/// The irreducible terms, if they are finitely many.
inline std::optional<matrix> DifferenceMasters(const ConstMatrixView &equations) {
    return detail::Call("DifferenceMasters", [&](const recurra::Control &control) {
        const detail::Operators operators(equations);
        const auto masters = recurra::solve(operators.system, control).masters;
        return masters ? std::optional(operators.Receive(*masters)) : std::nullopt;
    });
}

/// The normal forms of the rows of `targets`.
inline matrix DifferenceReduce(const ConstMatrixView &targets, const ConstMatrixView &equations) {
    return detail::Call("DifferenceReduce", [&](const recurra::Control &control) {
        detail::Operators operators(equations);
        operators.system.reduce = operators.Send(targets);
        return operators.Receive(recurra::reduce(operators.system, control));
    });
}

}  // namespace CoCoA::Recurra

#endif
