// A far term of a linear recurrence by NTL's PowerXMod, over a prime with enough roots of unity.
// Reads the prime, the index, the order d, the d lower coefficients and the first d terms from standard input.
// Prints the term, and the seconds spent inside NTL.
#include <NTL/lzz_pX.h>

#include <iostream>

int main() {
    std::ios::sync_with_stdio(false);
    long prime = 0, index = 0, order = 0;
    std::cin >> prime >> index >> order;
    NTL::zz_p::UserFFTInit(prime);
    NTL::zz_pX recurrence;
    NTL::SetCoeff(recurrence, order);
    for (long i = 0; i < order; i++) std::cin >> recurrence[i];
    NTL::vec_zz_p terms(NTL::INIT_SIZE, order);
    for (auto& term : terms) std::cin >> term;
    if (!std::cin) return 2;

    const double start = NTL::GetTime();
    const NTL::zz_p term = NTL::project(terms, NTL::PowerXMod(index, NTL::zz_pXModulus(recurrence)));
    std::cout << term << ' ' << NTL::GetTime() - start << '\n';
}
