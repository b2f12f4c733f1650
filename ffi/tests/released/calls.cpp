// Every solver through the C++ interface, with good arguments and bad.
#include <recurra.h>

#include <cassert>
#include <iostream>
#include <recurra.hpp>

using namespace recurra;
using Texts = std::vector<std::string>;

static Texts texts(const std::vector<Polynomial> &polynomials) {
    Texts all;
    for (const auto &polynomial : polynomials) all.push_back(polynomial.text());
    return all;
}

static bool fails(ErrorKind kind, const std::string &cause, const std::function<void()> &work) {
    try {
        work();
    } catch (const Error &error) {
        return error.kind() == kind && std::string(error.what()).find(cause) != std::string::npos;
    }
    return false;
}

static bool wrong(const std::string &cause, const std::function<void()> &work) {
    return fails(ErrorKind::input, cause, work);
}

static const Field qq("QQ");
static const Ring line(qq, {"t"}), plane(qq, {"x", "y"});
static const Vector fibonacci(qq, {0, 1, 1, 2, 3, 5});

static void values() {
    assert(version() == recurra_version() && Field("GF(256)").name() == "GF(2^8)");
    assert(Vector::parse(qq, {"-6/8", "2^70"}).numbers() == (Texts{"-3/4", "1180591620717411303424"}));
    const auto bytes = Vector::from_words(Field("GF(8)"), {6});
    assert(bytes.texts() == Texts{"a^2 + a"} && bytes.numbers() == Texts{"6"} && bytes.field().name() == "GF(2^3)");
    assert(Vector::from_bits({13}, 3).bits().at(0) == 5 && Vector(qq, {}).words().empty());
    assert(wrong("UTF-8", [] { Field("\xff"); }) && wrong("position 1", [] { Vector::parse(qq, {"1", "1/0"}); }));
    assert(wrong("whole number", [] { Vector(qq, {-1}).words(); }));

    const Polynomial f(Ring(qq, {"x", "y"}, {{{0, 1}, {1, 0}}}), Terms{{qq, {1, 2, 3}}, {2, 0, 0, 1, 2, 0}, {}});
    assert(f.text() == "2*y + 4*x^2" && f.terms().exponents == (std::vector<std::uint32_t>{0, 1, 2, 0}));
    assert(wrong("2 exponents", [] { Polynomial(plane, Terms{{qq, {1}}, {1}, {}}); }));
    assert(wrong("rank", [] { Polynomial(line, Terms{{qq, {1}}, {1}, {2}}, 2); }));
    assert(wrong("GF(2)", [] { Polynomial(line, Terms{Vector::from_bits({1}, 1), {1}, {}}); }));
    assert(wrong("shape", [] { Table::box({1u << 31, 1u << 31, 9}, fibonacci); }));
}

static void sequences() {
    const auto answer = shortest_recurrence({fibonacci});
    assert(answer.linear_complexity == 2 && answer.unique && answer.surplus == 2);
    assert(answer.minimal_polynomial.texts() == (Texts{"-1", "-1", "1"}));
    assert(complexity_profile(fibonacci) == (std::vector<std::size_t>{0, 2, 2, 2, 2, 2}));
    assert(wrong("", [] { shortest_recurrence({fibonacci, Vector::from_bits({1}, 1)}); }));
    Synthesizer synthesizer(qq);
    synthesizer.push(fibonacci);
    assert(synthesizer.answer().linear_complexity == 2);
    synthesizer.push({qq, {9}});
    Synthesizer heir = std::move(synthesizer);
    assert(heir.answer().linear_complexity == 5 && wrong("moved", [&] { synthesizer.answer(); }));
    const auto ideal = annihilator({fibonacci});
    assert(ideal.groebner_basis.at(0).text() == "x^2 - x*z - z^2" && ideal.dimension == 10);
}

static void arrays() {
    const Vector entries(qq, {1, 3, 9, 2, 6, 4});
    const auto triangle = array_relations(plane, {{{{3}, {3, 2, 1}}, entries}});
    assert(texts(triangle.relations) == (Texts{"y - 3", "x - 2"}) && triangle.consistent &&
           triangle.staircase.size() == 1);
    assert(extend(plane, triangle.relations, Table::box({1, 1}, {qq, {5}}), {{2, 3}}).texts() == Texts{"540"});
    assert(wrong("another ring", [&] { extend(line, triangle.relations, Table::box({6}, entries), {{9}}); }));
    Sakata sakata(plane);
    sakata.push({qq, {1, 3, 2, 9, 6, 4}});
    assert(texts(sakata.relations()) == texts(triangle.relations) && sakata.next_index().at(1) == 3);

    const std::vector<Table> pair{Table::box({2}, {qq, {1, -1}}), Table::box({2}, {qq, {2, -2}})};
    const auto module = vector_relations(line, {pair}, Extent::periodic);
    assert(texts(module.relations) == (Texts{"[-2, 1]", "[t + 1, 0]"}));
    assert(extend(line, module.relations, pair, {{7}}).at(1).texts() == Texts{"-2"});
}

static void kernels() {
    const auto points = points_ideal(plane, {{qq, {0, 0}}, {qq, {1, 1}}, {qq, {4, 2}}});
    const auto lex = change_order(plane, points.groebner_basis, Ring(qq, {"x", "y"}, "lex"));
    assert(texts(lex.groebner_basis) == (Texts{"y^3 - 3*y^2 + 2*y", "x - y^2"}) &&
           lex.staircase.at(2).exponents.at(1) == 2);
    assert(wrong("", [] { change_order(plane, {Polynomial(plane, "x*y")}, plane); }));
    const Matrix upper{{qq, {1, 1}}, {qq, {0, 2}}};
    assert(texts(matrix_relations(line, {upper}).groebner_basis) == Texts{"t^2 - 3*t + 2"});
    assert(texts(matrix_relations(line, {upper}, {{qq, {1, 0}}}).groebner_basis) == Texts{"[t - 1]"});
}

static void systems() {
    System system;
    system.indices = {"n"}, system.functions = {"f"}, system.equations = {"f(n+1) = 2*f(n) + 1"},
    system.reduce = {"f(n+3)"};
    const auto answer = solve(system);
    assert(answer.groebner_basis.size() == 1 && answer.masters.value().at(0).text == "f(n)");
    const auto terms = reduce(system).at(0).terms;
    assert(terms.at(0).coefficient == "8" && terms[0].function == 0u && terms[0].shift.at(0) == 0);
    assert(terms.at(1).coefficient == "7" && !terms[1].function);
    system.functions.push_back("g");
    assert(!solve(system).masters);
    system.equations = {"f(n)*g(n)"};
    assert(wrong("", [&] { solve(system); }));
}

static void control() {
    const std::string request = R"({"task":"sequence","sequences":[[1,2,4]],"want":["unique"]})";
    assert(run(request) == R"({"unique":true})" && wrong("task", [] { run("{}"); }));
    Control control;
    control.limits = {{"size", 2}};
    assert(fails(ErrorKind::limit, "size", [&] { run(request, control); }));
    control.cancelled = [] { return true; };
    assert(fails(ErrorKind::cancelled, "", [&] { shortest_recurrence({fibonacci}, control); }));
    control.cancelled = []() -> bool { throw 42; };
    try {
        run(request, control);
        assert(false);
    } catch (int thrown) {
        assert(thrown == 42);
    }
}

int main() {
    values(), sequences(), arrays(), kernels(), systems(), control();
    std::cout << "finished\n";
}
