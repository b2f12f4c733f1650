// The dynamic module behind recurra.lib.
#include "recurrences.hpp"

namespace plugin {
namespace {

void set_basis(leftv result, const Ring &r, const std::vector<recurra::Polynomial> &basis, std::size_t rank,
               bool is_groebner) {
    set(result, rank ? MODUL_CMD : IDEAL_CMD, r.host_ideal(basis, rank));
    if (is_groebner && (!rank || is_position_last(r.host))) setFlag(result, FLAG_STD);
}

std::vector<recurra::Vector> sequences(Nested data, const Field &field) {
    // The interpreter wraps a matrix of sequences in a list of arguments.
    if (data.depth() == 3 && data.size() == 1) data = data[0];
    return data.depth() == 1 ? std::vector{data.vector(field)} : data.rows(field);
}

void sequence(leftv result, leftv arguments) {
    const Ring r(currRing, 1);
    const auto given = sequences(Nested(argument(arguments, 0)), r.field);
    const auto answer = solve([&](const auto &control) { return recurra::shortest_recurrence(given, control); });
    std::vector<std::uint32_t> exponents(answer.minimal_polynomial.size());
    for (std::size_t i = 0; i < exponents.size(); i++) exponents[i] = i;
    set(result, POLY_CMD, r.host_polynomial({answer.minimal_polynomial, exponents, {}}, 0));
    set_attribute(result, "unique", answer.unique);
    set_attribute(result, "surplus", answer.surplus);
}

void annihilator(leftv result, leftv arguments) {
    const Ring r(currRing, 2);
    const auto given = sequences(Nested(argument(arguments, 0)), r.field);
    const auto answer = solve([&](const auto &control) { return recurra::annihilator(given, control); });
    set_basis(result, r, answer.groebner_basis, 0, false);
}

/// Arguments: the data; how many lists surround each array (0, 1, or 2 for a module); whether they are periodic.
void relations(leftv result, leftv arguments) {
    const Nested data(argument(arguments, 0));
    const long wrapping = argument<long>(arguments, 1, INT_CMD);
    const auto extent = argument<long>(arguments, 2, INT_CMD) ? recurra::Extent::periodic : recurra::Extent::finite;
    const Ring r(currRing, std::max<int>(data.depth() - wrapping, 1));
    const auto table = [&](Nested array) { return array.table(r.field, r.count); };
    const auto tables = [&](Nested list) { return r.arranged(list.map(table)); };
    const auto given =
        wrapping == 2 ? data.map(tables)
                      : std::vector<std::vector<recurra::Table>>{wrapping ? tables(data) : std::vector{table(data)}};
    const auto answer = solve([&](const auto &control) {
        return wrapping == 2 ? recurra::vector_relations(r.ours, given, extent, control)
                             : recurra::array_relations(r.ours, given[0], extent, control);
    });
    set_basis(result, r, answer.relations, wrapping == 2 ? given[0].size() : 0, answer.consistent);
    set_attribute(result, "unique", answer.unique);
    set_attribute(result, "consistent", answer.consistent);
}

void extend(leftv result, leftv arguments) {
    const bool in_module = argument(arguments, 0)->Typ() == MODUL_CMD;
    const auto generators = argument<ideal>(arguments, 0, in_module ? MODUL_CMD : IDEAL_CMD);
    const Nested data(argument(arguments, 1));
    const Ring r(currRing, std::max(data.depth() - in_module, 1));
    if (in_module && is_position_first(r.host)) unsupported("the ordering of a module must end in c or C");
    const auto table = [&](Nested array) { return array.table(r.field, r.count); };
    const auto known = in_module ? r.arranged(data.map(table)) : std::vector{table(data)};
    const auto basis = r.polynomials(generators, in_module ? std::max<std::size_t>(generators->rank, known.size()) : 0);
    const auto at = Nested(argument(arguments, 2)).map([](Nested index) { return index.indices<std::uint64_t>(); });
    const auto values = solve([&](const auto &control) {
        return in_module ? recurra::extend(r.ours, basis, known, at, control)
                         : std::vector{recurra::extend(r.ours, basis, known[0], at, control)};
    });
    const auto set_vector = [&](leftv list, const recurra::Vector &vector) {
        set_numbers(list, r.field.numbers(vector));
    };
    in_module ? set_list(result, r.arranged(values), set_vector) : set_vector(result, values[0]);
}

void points(leftv result, leftv arguments) {
    const Ring r(currRing, variable_count());
    const auto given = Nested(argument(arguments, 0)).rows(r.field);
    const auto answer = solve([&](const auto &control) { return recurra::points_ideal(r.ours, given, control); });
    set_basis(result, r, answer.groebner_basis, 0, true);
}

/// Arguments: the matrices; then nothing, a vector as a list, or a list of those.
void matrices(leftv result, leftv arguments) {
    const Nested data(argument(arguments, 0));
    const Ring r(currRing, data.size());
    const auto given = data.map([&](Nested matrix) { return matrix.rows(r.field); });
    const auto vectors =
        arguments->next ? r.arranged(sequences(Nested(arguments->next), r.field)) : std::vector<recurra::Vector>{};
    const auto answer = solve([&](const auto &control) {
        return arguments->next ? recurra::matrix_relations(r.ours, given, vectors, control)
                               : recurra::matrix_relations(r.ours, given, control);
    });
    const bool in_module = arguments->next && Nested(arguments->next).depth() > 1;
    set_basis(result, r, answer.groebner_basis, in_module ? vectors.size() : 0, true);
}

/// Called as fglm is: with a ring, and the name of an ideal in it.
void change_order(leftv result, leftv arguments) {
    const Ring to(currRing, variable_count());
    const ring given = argument<ring>(arguments, 0, RING_CMD);
    if (given->cf != to.field.host || rVar(given) != to.count)
        wrong("the rings must have the same field and number of variables");
    std::vector<int> places;
    for (int i = 0; i < to.count; i++) {
        places.push_back(r_IsRingVar(rRingVar(i, given), to.host->names, to.count));
        if (places.back() < 0) wrong(std::string("the basering has no variable ") + rRingVar(i, given));
    }
    const Ring from(given, to.count, places);
    const char *name = argument(arguments, 1)->Name();
    const idhdl source = from.host->idroot ? from.host->idroot->get(name, myynest) : nullptr;
    if (!source || IDTYP(source) != IDEAL_CMD) wrong(std::string("the ring has no ideal ") + name);
    const auto basis = from.polynomials(IDIDEAL(source));
    const auto trust = hasFlag(source, FLAG_STD) ? recurra::Trust::trusted : recurra::Trust::check;
    const auto answer =
        solve([&](const auto &control) { return recurra::change_order(from.ours, basis, to.ours, trust, control); });
    set_basis(result, to, answer.groebner_basis, 0, true);
}

/// Arguments: an ideal or a module; then nothing, or one of the same type whose generators are to be reduced.
void groebner(leftv result, leftv arguments) {
    const Ring r(currRing, variable_count());
    const int type = argument(arguments, 0)->Typ() == MODUL_CMD ? MODUL_CMD : IDEAL_CMD;
    const auto given = argument<ideal>(arguments, 0, type);
    const auto wanted = arguments->next ? argument<ideal>(arguments, 1, type) : given;
    const std::size_t rank = type == MODUL_CMD ? std::max({given->rank, wanted->rank, 1L}) : 0;
    if (rank > 1 && !is_position_last(r.host)) unsupported("the ordering of a module must end in c or C");
    const auto generators = r.polynomials(given, rank);
    if (!arguments->next) {
        const auto basis =
            solve([&](const auto &control) { return recurra::groebner_basis(r.ours, generators, control); });
        return set_basis(result, r, basis, rank, true);
    }
    std::vector<recurra::Polynomial> targets;
    for (int i = 0; i < IDELEMS(wanted); i++) targets.push_back(r.polynomial(wanted->m[i], rank));
    const auto forms =
        solve([&](const auto &control) { return recurra::normal_forms(r.ours, generators, targets, control); });
    set_basis(result, r, forms, rank, false);
}

void run(leftv result, leftv arguments) {
    const auto request = argument<const char *>(arguments, 0, STRING_CMD);
    set(result, STRING_CMD,
        omStrDup(solve([&](const auto &control) { return recurra::run(request, control); }).c_str()));
}

template <void (*body)(leftv, leftv)> BOOLEAN procedure(leftv result, leftv arguments) {
    try {
        body(result, arguments);
        return FALSE;
    } catch (const Error &error) {
        WerrorS((std::string("recurra: ") + name(error.kind()) + ": " + error.what()).c_str());
    } catch (const std::exception &error) {
        WerrorS((std::string("recurra: internal: ") + error.what()).c_str());
    }
    return TRUE;
}

}  // namespace
}  // namespace plugin

extern "C" int mod_init(SModulFunctions *functions) {
    using namespace plugin;
    const auto add = [&](const char *name, BOOLEAN (*body)(leftv, leftv)) {
        functions->iiAddCproc("recurra_module.so", name, FALSE, body);
    };
    add("sequence", procedure<sequence>);
    add("annihilator", procedure<annihilator>);
    add("relations", procedure<relations>);
    add("extend", procedure<extend>);
    add("points", procedure<points>);
    add("matrices", procedure<matrices>);
    add("changeOrder", procedure<change_order>);
    add("basis", procedure<groebner>);
    add("guess", procedure<guess>);
    add("guessEquations", procedure<guess_equations>);
    add("values", procedure<values>);
    add("closedForms", procedure<closed_forms>);
    add("closedForm", procedure<closed_form>);
    add("integrals", procedure<integrals>);
    add("differenceSystem", procedure<difference_system>);
    add("run", procedure<run>);
    return MAX_TOK;
}
