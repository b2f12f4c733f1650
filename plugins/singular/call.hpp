// What every procedure does: reads arguments, runs a solver, and sets the result.
#pragma once

#include "field.hpp"

// After libsingular.h, which it needs.
#include <Singular/feOpt.h>

#include "../held_signals.h"

namespace plugin {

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

inline leftv argument(leftv arguments, int position) {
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

inline void set(leftv result, int type, void *data) {
    result->rtyp = type;
    result->data = data;
}

inline void set_attribute(leftv result, const char *name, long value) {
    atSet(result, omStrDup(name), reinterpret_cast<void *>(value), INT_CMD);
}

template <class Item, class Fill> void set_list(leftv result, const std::vector<Item> &items, Fill fill) {
    lists list = static_cast<lists>(omAllocBin(slists_bin));
    list->Init(items.size());
    set(result, LIST_CMD, list);
    for (std::size_t i = 0; i < items.size(); i++) fill(&list->m[i], items[i]);
}

inline void set_numbers(leftv result, const std::vector<number> &numbers) {
    set_list(result, numbers, [](leftv item, number value) { set(item, NUMBER_CMD, value); });
}

/// A list of that many items, to be set.
inline leftv set_items(leftv result, std::size_t count) {
    set_list(result, std::vector<char>(count), [](leftv, char) {});
    return static_cast<lists>(result->data)->m;
}

inline int variable_count() { return currRing ? rVar(currRing) : 0; }

}  // namespace plugin
