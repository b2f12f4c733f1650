// NTL's MinPolySeq on a file of terms separated by white space. Prints the coefficients, constant first.
//
//     ntl_sequence FILE P                  one solve, to be timed as a whole process
//     ntl_sequence FILE P call [M0 M1 ..]  first prints the seconds of the fastest call; M is an extension's modulus
#include <NTL/GF2EX.h>
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pEX.h>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

using namespace NTL;

static bool time_calls = false;

static std::vector<long> read_words(const char* path) {
    std::vector<long> terms;
    FILE* file = std::fopen(path, "r");
    if (!file) std::perror(path), std::exit(2);
    long value = -1;
    for (int c; (c = getc_unlocked(file)) != EOF;) {
        if (c >= '0' && c <= '9') value = (value < 0 ? 0 : value * 10) + (c - '0');
        else if (value >= 0) terms.push_back(value), value = -1;
    }
    if (value >= 0) terms.push_back(value);
    return terms;
}

template <class Poly, class Term, class Read, class Write>
static void solve(const std::vector<Term>& terms, Read read, Write write) {
    Vec<typename Poly::coeff_type> sequence;
    sequence.SetLength(terms.size());
    for (size_t i = 0; i < terms.size(); i++) sequence[i] = read(terms[i]);
    Poly minimal;
    double fastest = 1e9, total = 0;
    do {
        const auto start = std::chrono::steady_clock::now();
        MinPolySeq(minimal, sequence, terms.size() / 2);
        const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        fastest = std::min(fastest, seconds), total += seconds;
    } while (time_calls && total < 0.1);
    if (time_calls) std::cout << fastest << "\n";
    std::string out;
    for (long i = 0; i <= deg(minimal); i++) out += write(coeff(minimal, i)) + " ";
    std::cout << out << "\n";
}

template <class Element, class Poly>
static void solve_extension(const std::vector<long>& terms, long p, const std::vector<long>& modulus) {
    typename Element::rep_type defining;
    for (size_t i = 0; i < modulus.size(); i++) SetCoeff(defining, i, modulus[i]);
    Element::init(defining);
    const auto read = [p](long code) {
        typename Element::rep_type digits;
        for (long i = 0; code > 0; i++, code /= p) SetCoeff(digits, i, code % p);
        return conv<Element>(digits);
    };
    solve<Poly>(terms, read, [p](const Element& element) {
        long code = 0;
        for (long i = deg(rep(element)); i >= 0; i--) code = code * p + rep(coeff(rep(element), i));
        return std::to_string(code);
    });
}

static void solve_big(const char* path, const ZZ& p) {
    ZZ_p::init(p);
    std::ifstream file(path);
    std::vector<ZZ> terms;
    for (ZZ term; SkipWhiteSpace(file) && file >> term;) terms.push_back(term);
    solve<ZZ_pX>(terms, [](const ZZ& term) { return conv<ZZ_p>(term); }, [](const ZZ_p& element) {
        std::ostringstream text;
        text << element;
        return text.str();
    });
}

int main(int argc, char** argv) {
    if (argc < 3) return std::fputs("usage: ntl_sequence FILE P [call [M0 M1 ..]]\n", stderr), 2;
    time_calls = argc > 3;
    const ZZ prime = conv<ZZ>(argv[2]);
    if (NumBits(prime) > NTL_SP_NBITS) return solve_big(argv[1], prime), 0;
    const long p = conv<long>(prime);
    // NTL's best case: a prime with enough roots of unity is used directly.
    if ((p - 1) % (1 << 22) == 0) zz_p::UserFFTInit(p);
    else zz_p::init(p);
    std::vector<long> modulus;
    for (int i = 4; i < argc; i++) modulus.push_back(std::atol(argv[i]));
    const auto terms = read_words(argv[1]);
    const auto same = [](long term) { return term; };
    const auto text = [](const auto& element) { return std::to_string(rep(element)); };
    if (modulus.empty() && p == 2) solve<GF2X>(terms, same, text);
    else if (modulus.empty()) solve<zz_pX>(terms, same, text);
    else if (p == 2) solve_extension<GF2E, GF2EX>(terms, p, modulus);
    else solve_extension<zz_pE, zz_pEX>(terms, p, modulus);
}
