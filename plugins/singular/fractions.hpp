// Rational functions of a ring's parameters, to and from Recurra's texts.
#pragma once

#include <cctype>

#include "nested.hpp"
#include "ring.hpp"

namespace plugin {

inline bool is_in_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) || c == '_'; }

/// What texts call the parameters: their own names if Recurra can read them all, or else p1, p2, ...
enum class Names { own, numbered };

/// The coefficients of a ring, which may have no parameters.
class Fractions {
public:
    Fractions(coeffs host, Names naming) : field(Field::constants(host)) {
        if (nCoeff_is_GF(host) || nCoeff_is_algExt(host)) unsupported("the constants must be QQ or integers modulo m");
        for (int i = 0; i < n_NumberOfParameters(host); i++) theirs_.push_back(n_ParameterNames(host)[i]);
        const bool are_kept = naming == Names::own && std::all_of(theirs_.begin(), theirs_.end(), is_plain);
        names = are_kept ? theirs_ : numbered("p", theirs_.size());
    }

    std::string write(number c) const { return "(" + renamed(text(c, field.host)) + ")"; }

    std::string write(Nested entry) const {
        const Number c{entry.element(field.host), field.host};
        return write(c.value);
    }

    /// A text of an answer. The caller owns the number.
    number read(const std::string &text) const {
        const char *rest = text.c_str();
        Number value = sum(rest);
        if (*rest) unreadable(rest);
        n_Normalize(value.value, field.host);
        return std::exchange(value.value, nullptr);
    }

    const Field field;
    std::vector<std::string> names;

private:
    struct Number {
        Number(number value, coeffs field) : value(value), field(field) {}
        Number(Number &&other) : value(std::exchange(other.value, nullptr)), field(other.field) {}
        ~Number() {
            if (value) n_Delete(&value, field);
        }
        void apply(number (*operation)(number, number, coeffs), const Number &other) {
            const Number old{std::exchange(value, operation(value, other.value, field)), field};
        }
        number value;
        coeffs field;
    };

    /// An identifier, and not that of a function.
    static bool is_plain(const std::string &name) {
        const bool is_function =
            name[0] == 'f' && name.size() > 1 && name.find_first_not_of("0123456789", 1) == name.npos;
        return std::isalpha(name[0]) && std::all_of(name.begin(), name.end(), is_in_word) && !is_function;
    }

    /// Singular writes a name between two operators, and it may itself hold brackets, as in n(1).
    std::string renamed(std::string_view rest) const {
        std::string result;
        while (!rest.empty()) {
            std::size_t length = 0, found = 0;
            for (std::size_t i = 0; i < theirs_.size(); i++)
                if (theirs_[i].size() > length && rest.substr(0, theirs_[i].size()) == theirs_[i])
                    length = theirs_[found = i].size();
            result += length ? names[found] : rest.substr(0, 1);
            rest.remove_prefix(std::max<std::size_t>(length, 1));
        }
        return result;
    }

    [[noreturn]] static void unreadable(const char *rest) {
        throw Error(ErrorKind::internal, "cannot read a coefficient at " + std::string(rest).substr(0, 20));
    }

    static bool take(const char *&rest, char symbol) {
        while (*rest == ' ') rest++;
        return *rest == symbol && ++rest;
    }

    static std::string word(const char *&rest) {
        const char *start = rest;
        while (is_in_word(*rest)) rest++;
        return {start, rest};
    }

    Number sum(const char *&rest) const {
        Number total{n_Init(0, field.host), field.host};
        for (bool is_first = true;; is_first = false) {
            if (take(rest, '-')) total.apply(n_Sub, product(rest));
            else if (take(rest, '+') || is_first) total.apply(n_Add, product(rest));
            else return total;
        }
    }

    Number product(const char *&rest) const {
        for (Number total = power(rest);;) {
            if (take(rest, '*')) total.apply(n_Mult, power(rest));
            else if (take(rest, '/')) total.apply(n_Div, power(rest));
            else return total;
        }
    }

    Number power(const char *&rest) const {
        Number base = atom(rest);
        if (!take(rest, '^')) return base;
        Number result{nullptr, field.host};
        n_Power(base.value, std::stoi(word(rest)), &result.value, field.host);
        return result;
    }

    Number atom(const char *&rest) const {
        if (take(rest, '(')) {
            Number inner = sum(rest);
            if (!take(rest, ')')) unreadable(rest);
            return inner;
        }
        const std::string name = word(rest);
        const auto place = std::find(names.begin(), names.end(), name);
        if (place != names.end()) return {n_Param(place - names.begin() + 1, field.host), field.host};
        if (name.empty() || name.find_first_not_of("0123456789") != name.npos) unreadable(rest - name.size());
        Integer digits(name);
        return {whole_number(digits, field.host), field.host};
    }

    std::vector<std::string> theirs_;
};

}  // namespace plugin
