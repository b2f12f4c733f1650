// The part of recurra-cocoa.H that converts numbers, polynomials and ideals.
#ifndef RECURRA_COCOA_RINGS_H
#define RECURRA_COCOA_RINGS_H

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

/// The text of a polynomial, with `names` for its indeterminates.
inline std::string PolyText(ConstRefRingElem f, const std::vector<std::string> &names,
                            const std::function<std::string(const RingElem &)> &coefficient = Text<RingElem>) {
    std::string sum = "0";
    for (auto term = BeginIter(f); !IsEnded(term); ++term) {
        sum += "+(" + coefficient(coeff(term)) + ")";
        for (std::size_t i = 0; i < names.size(); i++)
            if (const long power = exponent(PP(term), i)) sum += "*" + names[i] + (power > 1 ? "^" + Text(power) : "");
    }
    return sum;
}

inline recurra::Field FieldOf(const ring &K) {
    if (IsQQ(K)) return recurra::Field("QQ");
    const auto p = Text(characteristic(K));
    if (IsQuotientRing(K) && IsZZ(BaseRing(K))) return recurra::Field("ZZ/" + p);
    if (p == "0" || !IsProbPrime(characteristic(K)) || !IsExtension(K) || NumIndets(BaseRing(K)) != 1 ||
        IsExtension(CoeffRing(BaseRing(K))))
        throw recurra::Error(recurra::ErrorKind::unsupported, "the coefficients must be QQ, a finite field or ZZ/(m)");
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

}  // namespace detail
}  // namespace CoCoA::Recurra

#endif
