// The C++ calls that came after 0.1. The Singular module makes each of them on the harness's problems too.
#include <cassert>
#include <iostream>
#include <recurra.hpp>

using namespace recurra;
using Texts = std::vector<std::string>;

static const Field qq("QQ");

static bool wrong(const std::string &cause, const std::function<void()> &work) {
    try {
        work();
    } catch (const Error &error) {
        return error.kind() == ErrorKind::input && std::string(error.what()).find(cause) != std::string::npos;
    }
    return false;
}

static void ideals() {
    const Ring plane(qq, {"x", "y"}, "lex");
    const std::vector<Polynomial> generators{{plane, "x^2 + y^2 - 5"}, {plane, "x*y - 2"}};
    assert(groebner_basis(plane, generators).at(0).text() == "y^4 - 5*y^2 + 4" && groebner_basis(plane, {}).empty());
    assert(normal_forms(plane, generators, {{plane, "x^2"}}).at(0).text() == "-y^2 + 5");
    const Polynomial pair(plane, Terms{{qq, {2, 4}}, {1, 0, 0, 1}, {0, 1}}, 2);
    assert(groebner_basis(plane, {pair}).at(0).text() == "[x, 2*y]");
    assert(wrong("mixed", [&] { normal_forms(plane, generators, {pair}); }));
    assert(wrong("another ring", [&] { groebner_basis(Ring(qq, {"x", "y"}), generators); }));
}

static void guesses() {
    const Vector catalan(qq, {1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786});
    const auto found = guess(catalan, EquationKind::recurrence, 1).value();
    assert(found.from == 1 && found.coefficients.at(0).texts() == (Texts{"2", "-4"}));
    assert(!guess({qq, {2, 3, 5, 7, 11, 13, 17, 19}}));
    std::vector<std::int64_t> entries;
    for (int i = 0; i < 64; i++) entries.push_back((i / 8 + 1) << i % 8);
    const auto equations = guess_equations(Table::box({8, 8}, Vector::from_integers(qq, entries)), {"i", "j"});
    assert(equations.size() == 2 && equations[0].text == "a(i,j+1) - 2*a(i,j)" &&
           equations[0].terms.at(0).shift.at(1) == 1);
}

static void solutions() {
    System system;
    system.indices = {"n"};
    system.functions = {"a"};
    system.equations = {"a(n) = a(n-1) + a(n-2)"};
    system.reduce = {"a(10)", "a(-2)"};
    const auto known = values_at(system, {"a(0) = 0", "a(1) = 1"});
    assert(known.at(0).text == "55" && known.at(1).terms.at(0).coefficient == "-1" && !known[1].terms[0].function);
    const auto open = values_at(system, {"a(0) = 0"}).at(0);
    assert(open.terms.size() == 1 && open.terms[0].function == 0u);
    system.reduce = {"a(n+2)"};
    assert(wrong("whole-number", [&] { values_at(system, {"a(0) = 0"}); }));
    system.reduce = {};
    system.equations = {"a(n+1) = 2*a(n) + 1"};
    assert(closed_forms(system, {"a(0) = 0"}).at(0).value().formula == "2^n - 1");
    assert(closed_form({qq, {9, 2, 4, 8, 16, 32}}).value().from == 1);
    assert(shortest_recurrence({{Field("ZZ/9"), {1, 2, 4, 8}}}).minimal_polynomial.texts() == (Texts{"7", "1"}));
}

static void integrals() {
    Family tadpole;
    tadpole.loop_momenta = {"k"};
    tadpole.propagators = {"k^2 - 1"};
    tadpole.dimension = "6";
    const auto found = reduce_integrals(tadpole, {{2}, {0}});
    assert(found.masters == std::vector<Integral>{{1}} && found.coefficients == (std::vector<Texts>{{"2"}, {"0"}}));
    assert(wrong("", [&] { reduce_integrals(tadpole, {{1, 1}}); }));
}

int main() {
    ideals(), guesses(), solutions(), integrals();
    std::cout << "finished\n";
}
