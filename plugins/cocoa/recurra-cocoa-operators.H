// The part of recurra-cocoa.H whose coefficients depend on an index: difference systems, values, guesses and integrals.
//
// A matrix of operators has a row for each equation and a column for each function, the last greatest. The i-th
// indeterminate shifts the i-th indeterminate of the coefficients, a fraction field: c*S^2 means c*f(n+2).
#ifndef RECURRA_COCOA_OPERATORS_H
#define RECURRA_COCOA_OPERATORS_H

#include <regex>
#include <variant>

#include "recurra-cocoa-rings.H"

namespace CoCoA::Recurra {

struct DifferenceOptions {
    /// None, or one for each equation. For values and closed forms it may be a text, such as "2^n".
    std::vector<std::variant<RingElem, std::string>> RightSides;
    /// Shifts can be undone, and the second half of the indeterminates undo the first.
    bool invertible = false;
};

/// Operators, each with a coefficient: its right side in a basis, and the free term to be added in a normal form.
struct Inhomogeneous {
    matrix operators;
    Numbers terms;
};

namespace detail {

/// The coefficients of P: a field, or its rational functions.
struct Coefficients {
    /// Texts call the indeterminates p1, p2, ... unless they may keep their own names, and Recurra can read those.
    Coefficients(const SparsePolyRing &P, bool MayKeepNames)
        : P(P),
          F(CoeffRing(P)),
          HasNames(IsFractionField(F) && IsSparsePolyRing(BaseRing(F))),
          K(HasNames ? CoeffRing(BaseRing(F)) : F),
          named(F),
          rename(IdentityHom(F)) {
        Require(IsCommutative(P), "the ring must be commutative");
        if (!HasNames) return;
        const std::regex plain("(?!f[0-9]+$)[A-Za-z][A-Za-z0-9_]*");
        names = Map(indets(BaseRing(F)), Text<RingElem>);
        const auto IsPlain = [&](const std::string &name) { return std::regex_match(name, plain); };
        if (!MayKeepNames || !std::all_of(names.begin(), names.end(), IsPlain)) names = Names("p", names.size());
        const SparsePolyRing symbols = NewPolyRing(K, Map(names, [](auto &name) { return symbol(name); }));
        named = NewFractionField(symbols);
        rename = InducedHom(FractionField(named),
                            EmbeddingHom(F)(PolyAlgebraHom(symbols, BaseRing(F), indets(BaseRing(F)))));
    }

    std::string Send(const RingElem &given) const {
        const RingElem f(P, given);
        Require(IsConstant(f), "a coefficient is a polynomial that is not constant");
        const RingElem c = ConstantCoeff(f);
        if (IsExtension(F)) return "(" + PolyText(CanonicalRepr(c), {"a"}) + ")";
        return HasNames ? "(" + PolyText(num(c), names) + ")/(" + PolyText(den(c), names) + ")" : "(" + Text(c) + ")";
    }

    recurra::Vector SendConstants(const Numbers &numbers) const {
        return recurra::Vector::parse(FieldOf(K), Map(numbers, [&](const RingElem &c) { return Send(c); }));
    }

    RingElem Receive(const std::string &text) const { return rename(RingElem(named, text)); }

    const SparsePolyRing P;
    const ring F;
    const bool HasNames;
    const ring K;
    std::vector<std::string> names;
    ring named;
    RingHom rename;
};

/// Difference operators on both sides.
struct Operators : Coefficients {
    Operators(const ConstMatrixView &M, const DifferenceOptions &options, bool MayKeepNames = false)
        : Coefficients(RingOf(M), MayKeepNames), rank(NumCols(M)), count(NumIndets(P) / (options.invertible ? 2 : 1)) {
        Require(!options.invertible || NumIndets(P) == 2 * count, "invertible shifts need a second indeterminate each");
        Require(!HasNames || long(names.size()) >= count, "the coefficients must have an index for each shift");
        system.field = FieldOf(K);
        if (HasNames) {
            system.indices.assign(names.begin(), names.begin() + count);
            system.parameters.assign(names.begin() + count, names.end());
        } else {
            system.indices = count == 1 ? std::vector<std::string>{"n"} : Names("n", count);
        }
        system.functions = Names("f", rank);
        std::reverse(system.functions.begin(), system.functions.end());
        system.order = OrderOf(P, count);
        system.invertible = options.invertible;
        system.equations = SendRows(M);
        const auto &sides = options.RightSides;
        Require(sides.empty() || long(sides.size()) == NumRows(M), "there must be one right side for each equation");
        for (std::size_t i = 0; i < sides.size(); i++)
            system.equations[i] += " = " + (sides[i].index() ? std::get<1>(sides[i]) : Send(std::get<0>(sides[i])));
    }

    std::vector<std::string> SendRows(const ConstMatrixView &M) const {
        Require(RingOf(M) == P && NumCols(M) == rank, "the matrices must have the same ring and number of columns");
        return Map(GetRows(M), [&](const std::vector<RingElem> &row) {
            std::string sum = "0";
            for (long i = 0; i < rank; i++)
                for (auto term = BeginIter(row[i]); !IsEnded(term); ++term) {
                    sum += "+" + Send(coeff(term)) + "*f" + Text(i + 1);
                    for (long j = 0; j < count; j++) {
                        const long shift =
                            exponent(PP(term), j) - (system.invertible ? exponent(PP(term), count + j) : 0);
                        sum += (j ? "," : "(") + system.indices[j] + (shift < 0 ? "" : "+") + Text(shift);
                    }
                    sum += ")";
                }
            return sum;
        });
    }

    /// With their free terms.
    Inhomogeneous ReceiveRows(const std::vector<recurra::Expression> &expressions) const {
        Inhomogeneous found{NewDenseMat(P, expressions.size(), rank), Numbers(expressions.size(), zero(F))};
        for (std::size_t i = 0; i < expressions.size(); i++)
            for (const auto &term : expressions[i].terms) {
                if (!term.function) {
                    found.terms[i] += Receive(term.coefficient);
                    continue;
                }
                std::vector<long> powers(NumIndets(P));
                for (long j = 0; j < count; j++) powers[term.shift[j] < 0 ? count + j : j] = std::abs(term.shift[j]);
                const long column = rank - 1 - *term.function;
                SetEntry(found.operators, i, column,
                         found.operators(i, column) + monomial(P, Receive(term.coefficient), powers));
            }
        return found;
    }

    static std::string TermAt(long function, const std::vector<long> &indices) {
        std::string term = "f" + Text(function + 1);
        for (std::size_t j = 0; j < indices.size(); j++) term += (j ? "," : "(") + Text(indices[j]);
        return term + ")";
    }

    std::vector<std::string> SendInitial(const std::vector<Array> &known, std::vector<long> offset) const {
        if (offset.empty()) offset.resize(count);
        Require(long(known.size()) == rank, "the known entries must list an array for each function");
        std::vector<std::string> initial;
        for (long i = 0; i < rank; i++) {
            const auto &shape = known[i].shape;
            Require(long(shape.size()) == count && long(offset.size()) == count,
                    "the data need an index for each shift");
            std::size_t volume = 1;
            for (auto extent : shape) volume *= extent;
            Require(volume == known[i].entries.size(), "an array does not fill its shape");
            for (std::size_t place = 0; place < volume; place++) {
                auto indices = offset;
                for (std::size_t j = count, rest = place; j--; rest /= shape[j]) indices[j] += rest % shape[j];
                initial.push_back(TermAt(i, indices) + " = " + Send(known[i].entries[place]));
            }
        }
        return initial;
    }

    const long rank, count;
    recurra::System system;
};

}  // namespace detail

/// The reduced Groebner basis of difference equations, with its right sides.
inline Inhomogeneous DifferenceBasis(const ConstMatrixView &equations, const DifferenceOptions &options) {
    return detail::Call("DifferenceBasis", [&](const recurra::Control &control) {
        const detail::Operators operators(equations, options);
        auto found = operators.ReceiveRows(recurra::solve(operators.system, control).groebner_basis);
        for (auto &term : found.terms) term = -term;
        return found;
    });
}

inline matrix DifferenceBasis(const ConstMatrixView &equations) { return DifferenceBasis(equations, {}).operators; }

/// The irreducible terms, if they are finitely many.
inline std::optional<matrix> DifferenceMasters(const ConstMatrixView &equations,
                                               const DifferenceOptions &options = {}) {
    return detail::Call("DifferenceMasters", [&](const recurra::Control &control) {
        const detail::Operators operators(equations, options);
        const auto masters = recurra::solve(operators.system, control).masters;
        return masters ? std::optional(operators.ReceiveRows(*masters).operators) : std::nullopt;
    });
}

/// The normal forms of the rows of `targets`, with their free terms.
inline Inhomogeneous DifferenceReduce(const ConstMatrixView &targets, const ConstMatrixView &equations,
                                      const DifferenceOptions &options) {
    return detail::Call("DifferenceReduce", [&](const recurra::Control &control) {
        detail::Operators operators(equations, options);
        operators.system.reduce = operators.SendRows(targets);
        return operators.ReceiveRows(recurra::reduce(operators.system, control));
    });
}

inline matrix DifferenceReduce(const ConstMatrixView &targets, const ConstMatrixView &equations) {
    return DifferenceReduce(targets, equations, {}).operators;
}

/// For each function, its values at the indices. `known` has an array for each, whose first entry is at `offset`.
inline std::vector<Numbers> DifferenceValues(const ConstMatrixView &equations, const std::vector<Array> &known,
                                             const std::vector<std::vector<long>> &at,
                                             const DifferenceOptions &options = {},
                                             const std::vector<long> &offset = {}) {
    return detail::Call("DifferenceValues", [&](const recurra::Control &control) {
        detail::Operators operators(equations, options, true);
        for (long i = 0; i < operators.rank; i++)
            for (const auto &indices : at) operators.system.reduce.push_back(operators.TermAt(i, indices));
        const auto found = recurra::values_at(operators.system, operators.SendInitial(known, offset), control);
        std::vector<Numbers> values(operators.rank);
        for (std::size_t i = 0; i < found.size(); i++) {
            for (const auto &term : found[i].terms)
                detail::Require(!term.function,
                                ("the known entries leave " + operators.system.reduce[i] + " open").c_str());
            values[i / at.size()].push_back(operators.Receive(found[i].text));
        }
        return values;
    });
}

/// For each function, the closed form of that solution if it has one.
inline std::vector<std::optional<recurra::ClosedForm>> DifferenceClosedForm(const ConstMatrixView &equations,
                                                                            const std::vector<Array> &known,
                                                                            const DifferenceOptions &options = {},
                                                                            long offset = 0) {
    return detail::Call("DifferenceClosedForm", [&](const recurra::Control &control) {
        const detail::Operators operators(equations, options, true);
        auto forms = recurra::closed_forms(operators.system, operators.SendInitial(known, {offset}), control);
        std::reverse(forms.begin(), forms.end());
        return forms;
    });
}

struct Guessed {
    RingElem equation;  ///< the sum of p_i(n) S^i
    long from;          ///< a recurrence holds for every n from this one on
};

/// An equation of that kind, if the terms confirm one. P is K(n)[S] or K[n,S], and `offset` the index of the first
/// term.
inline std::optional<Guessed> Guess(const SparsePolyRing &P, const Numbers &terms,
                                    recurra::EquationKind kind = recurra::EquationKind::recurrence, long offset = 0) {
    return detail::Call("Guess", [&](const recurra::Control &control) -> std::optional<Guessed> {
        const detail::Coefficients C(P, false);
        detail::Require(C.HasNames || NumIndets(P) > 1, "the answer needs two indeterminates");
        const auto found = recurra::guess(C.SendConstants(terms), kind, offset, control);
        if (!found) return std::nullopt;
        const RingElem n = C.HasNames ? RingElem(P, C.Receive("p1")) : indet(P, 0);
        const detail::Ring constants(NewPolyRing(C.K, symbols("n")), 1);
        const RingHom embed = ChainCanonicalHom(C.K, P);
        RingElem sum(P);
        for (std::size_t i = 0; i < found->coefficients.size(); i++) {
            const Numbers p = constants.Receive(found->coefficients[i]);
            for (std::size_t j = 0; j < p.size(); j++)
                sum += embed(p[j]) * power(n, j) * IndetPower(P, C.HasNames ? 0 : 1, i);
        }
        return Guessed{sum, found->from};
    });
}

/// The difference equations that a table confirms.
inline matrix GuessEquations(const SparsePolyRing &P, const Array &table) {
    return detail::Call("GuessEquations", [&](const recurra::Control &control) {
        const detail::Operators operators(ZeroMat(P, 0, 1), {});
        detail::Require(operators.HasNames, "the coefficients must have an index for each shift");
        const auto sent = recurra::Table::box(table.shape, operators.SendConstants(table.entries));
        return operators.ReceiveRows(recurra::guess_equations(sent, operators.system.indices, control)).operators;
    });
}

struct IntegralReduction {
    std::vector<recurra::Integral> masters;
    std::vector<Numbers> coefficients;  ///< for each target, that of each master
};

/// The indeterminates of the ring are the momenta, and a product of two is their scalar product. `kinematics` lists
/// expressions in the external momenta that vanish, and `masters` integrals to prefer.
inline IntegralReduction IntegralReduce(const std::vector<recurra::Integral> &targets,
                                        const std::vector<RingElem> &propagators, const std::vector<RingElem> &loops,
                                        const std::vector<RingElem> &kinematics, const RingElem &dimension,
                                        const std::vector<recurra::Integral> &masters = {}) {
    return detail::Call("IntegralReduce", [&](const recurra::Control &control) {
        detail::Require(!loops.empty() && IsSparsePolyRing(owner(loops[0])), "there must be a loop momentum");
        const detail::Coefficients C(owner(loops[0]), false);
        // Residues would hide which propagators are squares of momenta.
        if (!IsQQ(C.K))
            throw recurra::Error(recurra::ErrorKind::unsupported, "the coefficients of a family must be over QQ");
        const auto momenta = detail::Names("x", NumIndets(C.P));
        const auto text = [&](const RingElem &f) {
            return detail::PolyText(RingElem(C.P, f), momenta, [&](const RingElem &c) { return C.Send(c); });
        };
        recurra::Family family;
        for (long i = 0; i < NumIndets(C.P); i++)
            (std::count(loops.begin(), loops.end(), indet(C.P, i)) ? family.loop_momenta : family.external_momenta)
                .push_back(momenta[i]);
        detail::Require(family.loop_momenta.size() == loops.size(), "the loop momenta must be distinct indeterminates");
        family.propagators = detail::Map(propagators, text);
        family.scalar_products = detail::Map(kinematics, [&](const RingElem &f) { return text(f) + " = 0"; });
        family.dimension = C.Send(dimension);
        family.preferred_masters = masters;
        const auto found = recurra::reduce_integrals(family, targets, control);
        const auto row = [&](const auto &texts) {
            return detail::Map(texts, [&](const auto &own) { return C.Receive(own); });
        };
        return IntegralReduction{found.masters, detail::Map(found.coefficients, row)};
    });
}

}  // namespace CoCoA::Recurra

#endif
