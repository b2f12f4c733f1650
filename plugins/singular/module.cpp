// The dynamic module behind recurra.lib.
#include "nested.hpp"
#include "ring.hpp"

// After libsingular.h, which it needs.
#include <Singular/feOpt.h>

#include "../held_signals.h"

namespace plugin {
namespace {

/// Calls `solver` with a Control. An interrupt is Singular's to handle; if the user continues, it starts again.
template <class Solver> auto solve(Solver solver) {
    for (;;) {
        std::optional<decltype(solver(recurra::Control()))> answer;
        sigset_t before;
        hold_signals(&before);
        try {
            recurra::Control control;
            control.threads = std::max(reinterpret_cast<long>(feOptValue(FE_OPT_CPUS)), 0L);
            control.cancelled = [&] { return signal_is_waiting(&before); };
            answer = solver(control);
        } catch (...) {
            if (!signal_is_waiting(&before)) {
                release_signals(&before);
                throw;
            }
        }
        release_signals(&before);
        if (answer) return std::move(*answer);
        if (siCntrlc) throw Error(ErrorKind::cancelled, "interrupted");
    }
}

leftv argument(leftv arguments, int position) {
    for (; arguments && position; position--) arguments = arguments->next;
    if (!arguments) wrong("too few arguments");
    return arguments;
}

template <class Data> Data argument(leftv arguments, int position, int type) {
    leftv value = argument(arguments, position);
    if (value->Typ() != type)
        wrong("argument " + std::to_string(position + 1) + " must be of type " + Tok2Cmdname(type));
    return reinterpret_cast<Data>(value->Data());
}

void set(leftv result, int type, void *data) {
    result->rtyp = type;
    result->data = data;
}

void set_attribute(leftv result, const char *name, long value) {
    atSet(result, omStrDup(name), reinterpret_cast<void *>(value), INT_CMD);
}

template <class Item, class Fill> void set_list(leftv result, const std::vector<Item> &items, Fill fill) {
    lists list = static_cast<lists>(omAllocBin(slists_bin));
    list->Init(items.size());
    set(result, LIST_CMD, list);
    for (std::size_t i = 0; i < items.size(); i++) fill(&list->m[i], items[i]);
}

void set_basis(leftv result, const Ring &r, const std::vector<recurra::Polynomial> &basis, std::size_t rank,
               bool is_groebner) {
    set(result, rank ? MODUL_CMD : IDEAL_CMD, r.host_ideal(basis, rank));
    if (is_groebner && (!rank || !is_position_first(r.host))) setFlag(result, FLAG_STD);
}

int variable_count() { return currRing ? rVar(currRing) : 0; }

std::vector<recurra::Vector> sequences(Nested data, const Field &field) {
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
    const auto at = Nested(argument(arguments, 2)).map([](Nested index) {
        return index.is_list() ? index.map([](Nested i) { return i.index(); }) : std::vector{index.index()};
    });
    const auto values = solve([&](const auto &control) {
        return in_module ? recurra::extend(r.ours, basis, known, at, control)
                         : std::vector{recurra::extend(r.ours, basis, known[0], at, control)};
    });
    const auto set_numbers = [&](leftv list, const recurra::Vector &vector) {
        set_list(list, r.field.numbers(vector), [](leftv item, number value) { set(item, NUMBER_CMD, value); });
    };
    in_module ? set_list(result, r.arranged(values), set_numbers) : set_numbers(result, values[0]);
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
    const Ring from(argument<ring>(arguments, 0, RING_CMD), to.count);
    if (from.field.host != to.field.host || rVar(from.host) != to.count)
        wrong("the rings must have the same field and number of variables");
    for (int i = 0; i < to.count; i++)
        if (strcmp(rRingVar(i, from.host), rRingVar(i, to.host))) wrong("the rings must list the same variables");
    const char *name = argument(arguments, 1)->Name();
    const idhdl source = from.host->idroot ? from.host->idroot->get(name, myynest) : nullptr;
    if (!source || IDTYP(source) != IDEAL_CMD) wrong(std::string("the ring has no ideal ") + name);
    const auto basis = from.polynomials(IDIDEAL(source));
    const auto trust = hasFlag(source, FLAG_STD) ? recurra::Trust::trusted : recurra::Trust::check;
    const auto answer =
        solve([&](const auto &control) { return recurra::change_order(from.ours, basis, to.ours, trust, control); });
    set_basis(result, to, answer.groebner_basis, 0, true);
}

std::string function_name(long component) { return "gen" + std::to_string(component); }

std::vector<std::string> equations(ideal operators, const recurra::System &system) {
    std::vector<std::string> result;
    for (int i = 0; i < IDELEMS(operators); i++) {
        std::string sum = "0";
        for (poly term = operators->m[i]; term; pIter(term)) {
            sum += "+(" + text(pGetCoeff(term), currRing->cf) + ")*" + function_name(p_GetComp(term, currRing));
            for (int j = 0; j < rVar(currRing); j++)
                sum += (j ? "," : "(") + system.indices[j] + "+" + std::to_string(p_GetExp(term, j + 1, currRing));
            sum += ")";
        }
        result.push_back(sum);
    }
    return result;
}

/// Arguments: the equations; "basis", "masters" or "reduce"; what to reduce. The answer lists vectors as commands,
/// since only the interpreter reads rational functions.
void difference_system(leftv result, leftv arguments) {
    const auto operators = argument<ideal>(arguments, 0, MODUL_CMD), targets = argument<ideal>(arguments, 2, MODUL_CMD);
    const std::string wanted = argument<const char *>(arguments, 1, STRING_CMD);
    if (!nCoeff_is_transExt(currRing->cf) || rPar(currRing) < rVar(currRing))
        wrong("the ring needs a parameter, its index, for each variable");
    const long rank = std::max(operators->rank, targets->rank);
    recurra::System system;
    system.field = Field(currRing->cf->extRing->cf).ours;
    for (int i = 0; i < rPar(currRing); i++)
        (i < rVar(currRing) ? system.indices : system.parameters).push_back(rParameter(currRing)[i]);
    const auto component = [&](long position) { return is_descending(currRing) ? position + 1 : rank - position; };
    for (long i = 0; i < rank; i++) system.functions.push_back(function_name(component(i)));
    system.elimination_ranking = is_position_first(currRing);
    system.order = order(currRing, rVar(currRing));
    system.equations = equations(operators, system);
    if (wanted == "reduce") system.reduce = equations(targets, system);
    const auto found = solve([&](const auto &control) {
        if (wanted == "reduce") return recurra::reduce(system, control);
        auto answer = recurra::solve(system, control);
        if (wanted == "masters" && !answer.masters) wrong("the masters are infinitely many");
        return wanted == "masters" ? *answer.masters : answer.groebner_basis;
    });
    set_list(result, found, [&](leftv item, const recurra::Expression &expression) {
        std::string sum = "0*gen(1)";
        for (const auto &term : expression.terms) {
            sum += "+(" + term.coefficient + ")*gen(" + std::to_string(component(term.function.value())) + ")";
            for (std::size_t j = 0; j < term.shift.size(); j++)
                sum += "*var(" + std::to_string(j + 1) + ")^" + std::to_string(term.shift[j]);
        }
        set(item, STRING_CMD, omStrDup(sum.c_str()));
    });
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
    add("differenceSystem", procedure<difference_system>);
    add("run", procedure<run>);
    return MAX_TOK;
}
