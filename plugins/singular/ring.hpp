// Singular's orderings, polynomials, ideals and modules, to and from Recurra's.
#pragma once

#include "field.hpp"

namespace plugin {

inline bool is_position(rRingOrder_t kind) { return kind == ringorder_c || kind == ringorder_C; }

/// The order of `r` on its first `count` variables.
inline recurra::Order order(ring r, int count) {
    if (!rHasGlobalOrdering(r)) unsupported("the ordering must be global");
    std::vector<std::vector<std::int64_t>> rows;
    for (int block = 0; r->order[block] != ringorder_no; block++) {
        const rRingOrder_t kind = r->order[block];
        if (is_position(kind)) continue;
        const int first = r->block0[block] - 1, size = r->block1[block] - first, *weights = r->wvhdl[block];
        if (rows.empty() && size >= count && (kind == ringorder_lp || kind == ringorder_dp || kind == ringorder_Dp))
            return kind == ringorder_lp ? "lex" : kind == ringorder_dp ? "grevlex" : "grlex";
        const auto add_row = [&](auto weight) {
            std::vector<std::int64_t> row(count);
            for (int i = 0; i < size && first + i < count; i++) row[first + i] = weight(i);
            if (row != std::vector<std::int64_t>(count)) rows.push_back(row);
        };
        const auto add_ties = [&](bool from_last, int sign) {
            for (int k = 0; k < size; k++)
                add_row([&](int i) { return i == (from_last ? size - 1 - k : k) ? sign : 0; });
        };
        const auto add_degree = [&] { add_row([&](int i) { return weights ? weights[i] : 1; }); };
        switch (kind) {
        case ringorder_a: add_degree(); break;
        case ringorder_lp: add_ties(false, 1); break;
        case ringorder_rp: add_ties(true, 1); break;
        case ringorder_dp:
        case ringorder_wp: add_degree(), add_ties(true, -1); break;
        case ringorder_Dp:
        case ringorder_Wp: add_degree(), add_ties(false, 1); break;
        case ringorder_M:
            for (int k = 0; k < size; k++) add_row([&](int i) { return weights[k * size + i]; });
            break;
        default: unsupported(std::string("the ordering ") + rSimpleOrdStr(kind));
        }
    }
    return rows;
}

/// Whether `r` compares the terms of a module by component first, which Recurra does for difference systems only.
inline bool is_position_first(ring r) { return is_position(r->order[0]); }

/// Whether it compares components only between equal monomials, as Recurra does. The last block is an end mark.
inline bool is_position_last(ring r) { return is_position(r->order[rBlocks(r) - 2]); }

/// Whether gen(1) is the greatest component. In Recurra the last is.
inline bool is_descending(ring r) { return std::count(r->order, r->order + rBlocks(r), ringorder_c); }

/// `host`, if it is a polynomial ring with that many variables.
inline ring checked(ring host, int count) {
    if (!host) wrong("no ring is active");
    if (host->qideal || rIsNCRing(host)) unsupported("the ring must be commutative, and no quotient ring");
    if (count > rVar(host)) wrong("the data need a ring with " + std::to_string(count) + " variables");
    return host;
}

inline std::vector<std::string> numbered(const std::string &stem, int count) {
    std::vector<std::string> names;
    for (int i = 1; i <= count; i++) names.push_back(stem + std::to_string(i));
    return names;
}

/// The first `count` variables of a ring, on both sides. Recurra calls them x1, x2, ...
class Ring {
public:
    /// If `places` are given, the host's i-th variable is our `places[i]`, for polynomials on their way in.
    Ring(ring host, int count, std::vector<int> places = {})
        : host(checked(host, count)), count(count), places(std::move(places)), field(host->cf), ours(describe()) {}

    recurra::Polynomial polynomial(poly f, std::size_t rank) const {
        Field::Numbers coefficients(field);
        std::vector<std::uint32_t> exponents, components;
        for (; f; pIter(f)) {
            coefficients.add(pGetCoeff(f));
            exponents.resize(exponents.size() + count);
            for (int i = 1; i <= rVar(host); i++) {
                const unsigned long exponent = p_GetExp(f, i, host);
                if (i > count && exponent) wrong(std::string("the data have no index for ") + rRingVar(i - 1, host));
                if (exponent > UINT32_MAX) throw Error(ErrorKind::limit, "an exponent is past 2^32");
                if (i <= count) exponents[exponents.size() - count + variable(i - 1)] = exponent;
            }
            if (rank) components.push_back(place(p_GetComp(f, host) - 1, rank));
        }
        return {ours, {coefficients.vector(), std::move(exponents), std::move(components)}, rank};
    }

    std::vector<recurra::Polynomial> polynomials(ideal generators, std::size_t rank = 0) const {
        std::vector<recurra::Polynomial> result;
        for (int i = 0; i < IDELEMS(generators); i++)
            if (generators->m[i]) result.push_back(polynomial(generators->m[i], rank));
        return result;
    }

    poly host_polynomial(const recurra::Terms &terms, std::size_t rank) const {
        for (auto exponent : terms.exponents)
            if (exponent > host->bitmask) throw Error(ErrorKind::limit, "an exponent is past the bound of the ring");
        auto coefficients = field.numbers(terms.coefficients);
        poly sum = nullptr;
        for (auto k = coefficients.size(); k--;) {
            poly term = p_NSet(coefficients[k], host);
            if (!term) continue;
            for (int i = 0; i < count; i++) p_SetExp(term, i + 1, terms.exponents[k * count + i], host);
            if (rank) p_SetComp(term, place(terms.components[k], rank) + 1, host);
            p_Setm(term, host);
            pNext(term) = sum;
            sum = term;
        }
        return p_SortMerge(sum, host);
    }

    /// An ideal, or a module if `rank` is positive.
    ideal host_ideal(const std::vector<recurra::Polynomial> &generators, std::size_t rank) const {
        const auto destroy = [&](ideal partial) { id_Delete(&partial, host); };
        std::unique_ptr<sip_sideal, decltype(destroy)> result(
            idInit(std::max<int>(generators.size(), 1), std::max<int>(rank, 1)), destroy);
        for (std::size_t i = 0; i < generators.size(); i++) result->m[i] = host_polynomial(generators[i].terms(), rank);
        return result.release();
    }

    /// Items, one for each component, in the sequence of the other side.
    template <class Items> Items arranged(Items items) const {
        if (is_descending(host)) std::reverse(items.begin(), items.end());
        return items;
    }

    const ring host;
    const int count;
    const std::vector<int> places;
    const Field field;
    const recurra::Ring ours;

private:
    std::size_t place(std::size_t component, std::size_t rank) const {
        return is_descending(host) ? rank - 1 - component : component;
    }

    int variable(int theirs) const { return places.empty() ? theirs : places[theirs]; }

    recurra::Ring describe() const {
        const auto names = numbered("x", count);
        auto arranged = order(host, count);
        for (auto &row : arranged.weights) {
            const auto theirs = row;
            for (int i = 0; i < count; i++) row[variable(i)] = theirs[i];
        }
        if (!arranged.name.empty() && !places.empty()) {
            for (int i = 0; i < count; i++) arranged.name += (i ? "," : "(") + names[places[i]];
            arranged.name += ")";
        }
        return {field.ours, names, arranged};
    }
};

}  // namespace plugin
