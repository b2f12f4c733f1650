// Difference operators: polynomials in the shifts, with a component for each function.
#pragma once

#include <map>

#include "fractions.hpp"

namespace plugin {

/// Pairs of a name and a value, at the end of a call.
class Settings {
public:
    Settings(Nested pairs, std::initializer_list<std::string> known) {
        for (std::size_t i = 0; i < pairs.size(); i += 2) {
            const auto name = pairs[i].string();
            if (!name || i + 1 == pairs.size() || !std::count(known.begin(), known.end(), *name)) {
                std::string listed;
                for (const auto &own : known) listed += " \"" + own + "\"";
                wrong("each option is a name and a value; the names are" + listed);
            }
            values_.insert_or_assign(*name, pairs[i + 1]);
        }
    }

    std::optional<Nested> operator[](const std::string &name) const {
        return values_.count(name) ? std::optional(values_.at(name)) : std::nullopt;
    }

private:
    std::map<std::string, Nested> values_;
};

/// The i-th variable of the basering shifts the i-th parameter. If shifts are invertible, as many more undo them.
class Operators {
public:
    Operators(long rank, bool invertible, Names naming = Names::own)
        : host(checked(currRing, 1)),
          rank(rank),
          count(rVar(host) / (invertible ? 2 : 1)),
          fractions(host->cf, naming) {
        const auto &names = fractions.names;
        if (invertible && rVar(host) % 2) wrong("invertible shifts need a second variable each, for the way back");
        if (!names.empty() && int(names.size()) < count) wrong("the ring needs a parameter, its index, for each shift");
        if (rank > 1 && !is_position_first(host) && !is_position_last(host))
            unsupported("the ordering of a module must start or end with c or C");
        system.field = fractions.field.ours;
        if (names.empty()) system.indices = count == 1 ? std::vector<std::string>{"n"} : numbered("n", count);
        for (int i = 0; i < int(names.size()); i++)
            (i < count ? system.indices : system.parameters).push_back(names[i]);
        for (long i = 0; i < rank; i++) system.functions.push_back(function(component(i)));
        system.elimination_ranking = is_position_first(host);
        system.order = order(host, count);
        system.invertible = invertible;
    }

    static std::string function(long component) { return "f" + std::to_string(component); }

    /// Of the function at that position of System::functions, which descend.
    long component(long position) const { return is_descending(host) ? position + 1 : rank - position; }

    std::vector<std::string> write(ideal operators) const {
        std::vector<std::string> result;
        for (int i = 0; i < IDELEMS(operators); i++) {
            std::string sum = "0";
            for (poly term = operators->m[i]; term; pIter(term)) {
                sum += "+" + fractions.write(pGetCoeff(term)) + "*" + function(p_GetComp(term, host));
                for (int j = 0; j < count; j++) {
                    const long back = system.invertible ? p_GetExp(term, count + j + 1, host) : 0;
                    const long shift = p_GetExp(term, j + 1, host) - back;
                    sum += (j ? "," : "(") + system.indices[j] + (shift < 0 ? "" : "+") + std::to_string(shift);
                }
                sum += ")";
            }
            result.push_back(sum);
        }
        return result;
    }

    /// A right side is a number, or a text such as "2^n".
    void set_equations(ideal operators, std::optional<Nested> right_sides) {
        system.equations = write(operators);
        if (!right_sides) return;
        const auto side = [&](Nested own) { return own.string() ? *own.string() : fractions.write(own); };
        const auto sides = right_sides->is_list() ? right_sides->map(side) : std::vector{side(*right_sides)};
        if (sides.size() != system.equations.size()) wrong("there must be one right side for each equation");
        for (std::size_t i = 0; i < sides.size(); i++) system.equations[i] += " = " + sides[i];
    }

    /// Without their free terms. The caller owns the module.
    ideal read(const std::vector<recurra::Expression> &expressions) const {
        const auto destroy = [&](ideal partial) { id_Delete(&partial, host); };
        std::unique_ptr<sip_sideal, decltype(destroy)> result(idInit(std::max<int>(expressions.size(), 1), rank),
                                                              destroy);
        for (std::size_t i = 0; i < expressions.size(); i++)
            for (const auto &term : expressions[i].terms)
                if (term.function) result->m[i] = p_Add_q(result->m[i], read(term), host);
        return result.release();
    }

    /// The caller owns it.
    number free_term(const recurra::Expression &expression) const {
        std::string sum = "0";
        for (const auto &term : expression.terms)
            if (!term.function) sum += "+(" + term.coefficient + ")";
        return fractions.read(sum);
    }

    const ring host;
    const long rank;
    const int count;
    const Fractions fractions;
    recurra::System system;

private:
    poly read(const recurra::Expression::Term &given) const {
        for (auto shift : given.shift)
            if (static_cast<unsigned long>(std::abs(shift)) > host->bitmask)
                throw Error(ErrorKind::limit, "a shift is past the bound of the ring");
        poly term = p_NSet(fractions.read(given.coefficient), host);
        for (int j = 0; j < count; j++)
            p_SetExp(term, j + 1 + (given.shift[j] < 0 ? count : 0), std::abs(given.shift[j]), host);
        p_SetComp(term, component(*given.function), host);
        p_Setm(term, host);
        return term;
    }
};

}  // namespace plugin
