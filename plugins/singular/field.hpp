// Singular's numbers, to and from Recurra's.
#pragma once

#include <Singular/libsingular.h>
#include <coeffs/bigintmat.h>

#include <algorithm>
#include <recurra.hpp>

namespace plugin {

using recurra::Error;
using recurra::ErrorKind;

[[noreturn]] inline void wrong(const std::string &message) { throw Error(ErrorKind::input, message); }
[[noreturn]] inline void unsupported(const std::string &message) { throw Error(ErrorKind::unsupported, message); }

struct Integer {
    explicit Integer(const std::string &decimal = "0") { mpz_init_set_str(value, decimal.c_str(), 10); }
    Integer(const Integer &) = delete;
    ~Integer() { mpz_clear(value); }
    std::string text() const {
        std::string digits(mpz_sizeinbase(value, 10) + 2, '\0');
        return mpz_get_str(digits.data(), 10, value);
    }
    mpz_t value;
};

inline std::string text(number c, coeffs field) {
    StringSetS("");
    n_WriteLong(c, field);
    char *written = StringEndS();
    std::string copy = written;
    omFree(written);
    return copy;
}

/// Through a bigint, since some fields' own conversions of GMP's integers keep only a word.
inline number whole_number(Integer &integer, coeffs field) {
    number big = n_InitMPZ(integer.value, coeffs_BIGINT);
    number result = n_SetMap(coeffs_BIGINT, field)(big, coeffs_BIGINT, field);
    n_Delete(&big, coeffs_BIGINT);
    return result;
}

/// A coefficient field, or the integers modulo m, on both sides.
class Field {
public:
    explicit Field(coeffs host) : host(host), by_logarithm(tabulate()), ours(describe()) {}

    /// The constants among rational functions.
    static Field constants(coeffs host) {
        return nCoeff_is_transExt(host) ? Field(host, host->extRing->cf) : Field(host);
    }

    /// Collects numbers for one Vector.
    class Numbers {
    public:
        explicit Numbers(const Field &field) : field_(field) {}
        void add(number c) {
            if (nCoeff_is_Zp(field_.host)) words_.push_back(reinterpret_cast<long>(c));
            else if (nCoeff_is_GF(field_.host)) words_.push_back(field_.by_logarithm[reinterpret_cast<long>(c)]);
            else if (nCoeff_is_algExt(field_.host)) texts_.push_back(in_a(reinterpret_cast<poly>(c), field_.host));
            else texts_.push_back(text(c, field_.host));
        }
        recurra::Vector vector() const {
            return texts_.empty() ? recurra::Vector::from_words(field_.ours, words_)
                                  : recurra::Vector::parse(field_.ours, texts_);
        }

    private:
        const Field &field_;
        std::vector<std::uint64_t> words_;
        std::vector<std::string> texts_;
    };

    /// The caller owns them.
    std::vector<number> numbers(const recurra::Vector &vector) const {
        std::vector<number> result;
        if (nCoeff_is_Zp(host))
            for (auto word : vector.words()) result.push_back(n_Init(word, host));
        else
            for (const auto &decimal : vector.numbers()) result.push_back(read(decimal));
        return result;
    }

    const coeffs host;
    /// In a Galois field Singular stores an element's logarithm, or q for zero. This holds its digits.
    const std::vector<std::uint64_t> by_logarithm;
    const recurra::Field ours;

private:
    Field(coeffs host, coeffs base) : host(host), ours(Field(base).ours) {}

    static std::string in_a(poly f, coeffs extension) {
        const ring r = extension->extRing;
        std::string sum = "0*a";
        for (; f; pIter(f)) sum += "+(" + text(pGetCoeff(f), r->cf) + ")*a^" + std::to_string(p_GetExp(f, 1, r));
        return sum;
    }

    std::vector<std::uint64_t> tabulate() const {
        std::vector<std::uint64_t> table(nCoeff_is_GF(host) ? host->m_nfCharQ + 1 : 0);
        for (std::size_t digits = 0; digits + 1 < table.size(); digits++)
            table[reinterpret_cast<long>(read(std::to_string(digits)))] = digits;
        return table;
    }

    recurra::Field describe() const {
        const auto p = std::to_string(n_GetChar(host));
        if (nCoeff_is_Q(host)) return recurra::Field("QQ");
        if (nCoeff_is_Zp(host)) return recurra::Field("GF(" + p + ")");
        if (nCoeff_is_Ring_2toM(host)) return recurra::Field("ZZ/2^" + std::to_string(host->modExponent));
        if (nCoeff_is_Zn(host) || nCoeff_is_Ring_PtoM(host)) {
            Integer modulus;
            mpz_set(modulus.value, host->modNumber);
            return recurra::Field("ZZ/" + modulus.text());
        }
        std::string modulus;
        long degree = 0;
        if (nCoeff_is_GF(host)) {
            for (long size = 1; size < host->m_nfCharQ; size *= n_GetChar(host)) degree++;
            modulus = "a^" + std::to_string(degree);
            for (long i = 0, digits = by_logarithm[degree]; digits; i++, digits /= n_GetChar(host))
                modulus += "-" + std::to_string(digits % n_GetChar(host)) + "*a^" + std::to_string(i);
        } else if (nCoeff_is_algExt(host) && nCoeff_is_Zp(host->extRing->cf)) {
            const poly minimal = host->extRing->qideal->m[0];
            degree = p_GetExp(minimal, 1, host->extRing);
            modulus = in_a(minimal, host);
        } else {
            unsupported("the coefficients must be QQ, a finite field or the integers modulo m");
        }
        return recurra::Field("GF(" + p + "^" + std::to_string(degree) + ")", modulus);
    }

    /// A whole number, a fraction, or base-p digits.
    number read(const std::string &decimal) const {
        const auto slash = decimal.find('/');
        Integer whole(decimal.substr(0, slash));
        if (nCoeff_is_GF(host) || nCoeff_is_algExt(host)) return from_digits(whole);
        number result = whole_number(whole, host);
        if (slash == std::string::npos) return result;
        number denominator = read(decimal.substr(slash + 1)), quotient = n_Div(result, denominator, host);
        n_Delete(&result, host);
        n_Delete(&denominator, host);
        return quotient;
    }

    number from_digits(Integer &digits) const {
        if (mpz_sgn(digits.value) == 0) return n_Init(0, host);
        number low = n_Init(mpz_fdiv_q_ui(digits.value, digits.value, n_GetChar(host)), host);
        number result = from_digits(digits), a = n_Param(1, host);
        n_InpMult(result, a, host);
        n_InpAdd(result, low, host);
        n_Delete(&low, host);
        n_Delete(&a, host);
        return result;
    }
};

}  // namespace plugin
