// The procedures whose coefficients depend on an index: difference systems, values, guesses and loop integrals.
#pragma once

#include "call.hpp"
#include "operators.hpp"

namespace plugin {

/// Arguments: the equations; "basis", "masters" or "reduce"; what to reduce; options. The result lists a module and,
/// if right sides were given, numbers: the right sides of a basis, or the free terms of normal forms.
inline void difference_system(leftv result, leftv arguments) {
    const auto equations = argument<ideal>(arguments, 0, MODUL_CMD);
    const std::string wanted = argument<const char *>(arguments, 1, STRING_CMD);
    const auto targets = argument<ideal>(arguments, 2, MODUL_CMD);
    const Settings settings(Nested(argument(arguments, 3)), {"rhs", "invertible"});
    const bool invertible = settings["invertible"] && settings["invertible"]->index<long>();
    Operators operators(std::max(equations->rank, targets->rank), invertible);
    operators.set_equations(equations, settings["rhs"]);
    if (wanted == "reduce") operators.system.reduce = operators.write(targets);
    const auto found = solve([&](const auto &control) {
        if (wanted == "reduce") return recurra::reduce(operators.system, control);
        auto answer = recurra::solve(operators.system, control);
        if (wanted == "masters" && !answer.masters) wrong("the masters are infinitely many");
        return wanted == "masters" ? *answer.masters : answer.groebner_basis;
    });
    const bool has_free_terms = settings["rhs"] && wanted != "masters";
    const leftv items = set_items(result, has_free_terms ? 2 : 1);
    set(&items[0], MODUL_CMD, operators.read(found));
    if (!has_free_terms) return;
    std::vector<number> free_terms;
    for (const auto &expression : found) {
        const number term = operators.free_term(expression);
        free_terms.push_back(wanted == "basis" ? n_InpNeg(term, currRing->cf) : term);
    }
    set_numbers(&items[1], free_terms);
}

inline std::string term_at(long component, const std::vector<std::string> &indices) {
    std::string term = Operators::function(component);
    for (std::size_t i = 0; i < indices.size(); i++) term += (i ? "," : "(") + indices[i];
    return term + ")";
}

/// Equations with initial values. Arguments: the equations; a list of the known entries of each function; options.
struct InitialValueProblem {
    explicit InitialValueProblem(leftv arguments)
        : operators(
              std::max<long>(argument<ideal>(arguments, 0, MODUL_CMD)->rank, Nested(argument(arguments, 1)).size()),
              false) {
        const Nested known(argument(arguments, 1));
        const Settings settings(Nested(argument(arguments, 2)), {"rhs", "offset"});
        operators.set_equations(argument<ideal>(arguments, 0, MODUL_CMD), settings["rhs"]);
        offset = settings["offset"] ? settings["offset"]->indices<std::int32_t>()
                                    : std::vector<std::int32_t>(operators.count);
        if (int(offset.size()) != operators.count) wrong("the offset needs an entry for each shift");
        for (std::size_t i = 0; i < known.size(); i++) add(i + 1, known[i], {});
    }

    void add(long component, Nested known, std::vector<std::string> indices) {
        const std::size_t axis = indices.size();
        if (axis == offset.size())
            return initial.push_back(term_at(component, indices) + " = " + operators.fractions.write(known));
        indices.emplace_back();
        for (std::size_t i = 0, count = known.size(); i < count; i++) {
            indices[axis] = std::to_string(offset[axis] + long(i));
            add(component, known[i], indices);
        }
    }

    Operators operators;
    std::vector<std::int32_t> offset;
    std::vector<std::string> initial;
};

/// The fourth argument lists the indices. The result has a list of values for each function.
inline void values(leftv result, leftv arguments) {
    InitialValueProblem problem(arguments);
    auto &operators = problem.operators;
    const auto whole = [](Nested index) { return index.whole(); };
    const auto at = Nested(argument(arguments, 3)).map([&](Nested index) {
        return index.is_list() ? index.map(whole) : std::vector{whole(index)};
    });
    for (long component = 1; component <= operators.rank; component++)
        for (const auto &indices : at) operators.system.reduce.push_back(term_at(component, indices));
    const auto found =
        solve([&](const auto &control) { return recurra::values_at(operators.system, problem.initial, control); });
    for (std::size_t i = 0; i < found.size(); i++)
        for (const auto &term : found[i].terms)
            if (term.function)
                wrong("the known entries leave " + operators.system.reduce[i] + " open: it is " + found[i].text);
    const leftv items = set_items(result, operators.rank);
    for (long function = 0; function < operators.rank; function++) {
        std::vector<number> own;
        for (std::size_t i = 0; i < at.size(); i++) own.push_back(operators.free_term(found[function * at.size() + i]));
        set_numbers(&items[function], own);
    }
}

/// The formula and its first index, or an empty list.
inline void set_closed_form(leftv result, const std::optional<recurra::ClosedForm> &form) {
    const leftv items = set_items(result, form ? 2 : 0);
    if (!form) return;
    set(&items[0], STRING_CMD, omStrDup(form->formula.c_str()));
    set(&items[1], INT_CMD, reinterpret_cast<void *>(form->from));
}

inline void closed_forms(leftv result, leftv arguments) {
    const InitialValueProblem problem(arguments);
    const auto &operators = problem.operators;
    const auto found =
        solve([&](const auto &control) { return recurra::closed_forms(operators.system, problem.initial, control); });
    const leftv items = set_items(result, found.size());
    for (std::size_t i = 0; i < found.size(); i++) set_closed_form(&items[operators.component(i) - 1], found[i]);
}

inline void closed_form(leftv result, leftv arguments) {
    const auto terms = Nested(argument(arguments, 0)).vector(Field::constants(checked(currRing, 1)->cf));
    set_closed_form(result, solve([&](const auto &control) { return recurra::closed_form(terms, control); }));
}

/// The sum of p_i(index) S^i. The index is the first parameter, or in a ring without any the first variable.
inline poly host_equation(const recurra::Equation &equation, const Field &field) {
    const bool has_parameter = nCoeff_is_transExt(field.host);
    for (const auto &p : equation.coefficients)
        if (std::max(p.size(), equation.coefficients.size()) > currRing->bitmask)
            throw Error(ErrorKind::limit, "an exponent is past the bound of the ring");
    const auto variable = [](int position) {
        poly monomial = p_One(currRing);
        p_SetExp(monomial, position, 1, currRing);
        p_Setm(monomial, currRing);
        return monomial;
    };
    poly sum = nullptr;
    for (auto p = equation.coefficients.rbegin(); p != equation.coefficients.rend(); ++p) {
        const auto numbers = field.numbers(*p);
        poly own = nullptr;
        for (auto c = numbers.rbegin(); c != numbers.rend(); ++c) {
            const poly index = has_parameter ? p_NSet(n_Param(1, field.host), currRing) : variable(1);
            own = p_Add_q(p_Mult_q(own, index, currRing), p_NSet(*c, currRing), currRing);
        }
        sum = p_Add_q(p_Mult_q(sum, variable(has_parameter ? 1 : 2), currRing), own, currRing);
    }
    return sum;
}

/// Arguments: the terms; the position of an EquationKind; the offset.
inline void guess(leftv result, leftv arguments) {
    const Field field = Field::constants(checked(currRing, 1)->cf);
    checked(currRing, nCoeff_is_transExt(field.host) ? 1 : 2);
    const auto terms = Nested(argument(arguments, 0)).vector(field);
    const auto kind = static_cast<recurra::EquationKind>(argument<long>(arguments, 1, INT_CMD));
    const auto offset = Nested(argument(arguments, 2)).index<std::int64_t>();
    const auto found = solve([&](const auto &control) { return recurra::guess(terms, kind, offset, control); });
    set(result, POLY_CMD, found ? host_equation(*found, field) : nullptr);
    if (found) set_attribute(result, "surplus", found->surplus);
    if (found && kind == recurra::EquationKind::recurrence) set_attribute(result, "from", found->from);
}

inline void guess_equations(leftv result, leftv arguments) {
    // The ring may have an index `a`, which is the name of the guessed function.
    const Operators operators(1, false, Names::numbered);
    if (operators.fractions.names.empty()) wrong("the ring needs a parameter, its index, for each shift");
    const auto table = Nested(argument(arguments, 0)).table(operators.fractions.field, operators.count);
    const auto found =
        solve([&](const auto &control) { return recurra::guess_equations(table, operators.system.indices, control); });
    set(result, MODUL_CMD, operators.read(found));
}

/// The texts of those generators that are not zero, in the momenta x1, x2, ...
inline std::vector<std::string> in_momenta(ideal generators, const Fractions &fractions) {
    std::vector<std::string> texts;
    for (int i = 0; i < IDELEMS(generators); i++) {
        std::string sum;
        for (poly term = generators->m[i]; term; pIter(term)) {
            sum += (sum.empty() ? "" : "+") + fractions.write(pGetCoeff(term));
            for (int j = 1; j <= rVar(currRing); j++) {
                const long exponent = p_GetExp(term, j, currRing);
                if (exponent) sum += "*x" + std::to_string(j) + (exponent > 1 ? "^" + std::to_string(exponent) : "");
            }
        }
        if (!sum.empty()) texts.push_back(sum);
    }
    return texts;
}

/// Arguments: the targets; ideals of the propagators, the loop momenta and the kinematics; the dimension; options.
/// The result lists the masters, and a matrix with a row for each target.
inline void integrals(leftv result, leftv arguments) {
    const Fractions fractions(checked(currRing, 1)->cf, Names::numbered);
    const Settings settings(Nested(argument(arguments, 5)), {"masters", "sector"});
    const auto integral = [](Nested indices) { return indices.indices<std::int32_t>(); };
    const auto targets = Nested(argument(arguments, 0)).map(integral);
    recurra::Family family;
    // Residues would hide which propagators are squares of momenta.
    if (fractions.field.ours.name() != "QQ") unsupported("the coefficients of a family must be over QQ");
    family.propagators = in_momenta(argument<ideal>(arguments, 1, IDEAL_CMD), fractions);
    const auto loops = argument<ideal>(arguments, 2, IDEAL_CMD);
    for (int j = 1; j <= rVar(currRing); j++) {
        const auto is_this = [&](poly f) {
            return f && p_Var(f, currRing) == j && n_IsOne(pGetCoeff(f), currRing->cf);
        };
        const bool is_loop = std::any_of(loops->m, loops->m + IDELEMS(loops), is_this);
        (is_loop ? family.loop_momenta : family.external_momenta).push_back("x" + std::to_string(j));
    }
    if (int(family.loop_momenta.size()) != IDELEMS(loops)) wrong("the loop momenta must be distinct variables");
    for (const auto &relation : in_momenta(argument<ideal>(arguments, 3, IDEAL_CMD), fractions))
        family.scalar_products.push_back(relation + " = 0");
    family.dimension = fractions.write(Nested(argument(arguments, 4)));
    if (settings["masters"]) family.preferred_masters = settings["masters"]->map(integral);
    if (settings["sector"])
        for (auto flag : integral(*settings["sector"])) {
            if (flag != 0 && flag != 1) wrong("a sector has 0 or 1 for each propagator");
            family.top_sector.push_back(flag);
        }
    const auto found = solve([&](const auto &control) { return recurra::reduce_integrals(family, targets, control); });
    const leftv items = set_items(result, 2);
    set_list(&items[0], found.masters, [](leftv item, const recurra::Integral &master) {
        const auto indices = new intvec(master.size());
        for (std::size_t i = 0; i < master.size(); i++) (*indices)[i] = master[i];
        set(item, INTVEC_CMD, indices);
    });
    const matrix rows = mpNew(std::max<int>(targets.size(), 1), std::max<int>(found.masters.size(), 1));
    set(&items[1], MATRIX_CMD, rows);
    for (std::size_t i = 0; i < targets.size(); i++)
        for (std::size_t j = 0; j < found.masters.size(); j++)
            MATELEM(rows, i + 1, j + 1) = p_NSet(fractions.read(found.coefficients[i][j]), currRing);
}

}  // namespace plugin
