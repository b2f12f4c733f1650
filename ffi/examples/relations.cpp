// Finds the relations of a periodic array, and from them a far entry.
#include <iostream>
#include <recurra.hpp>

int main() try {
    const recurra::Field field("GF(2)");
    const recurra::Ring ring(field, {"x", "y"}, "grevlex");
    const auto period = recurra::Table::box({2, 3}, {field, {1, 0, 1, 0, 1, 1}});

    const auto answer = recurra::array_relations(ring, {period}, recurra::Extent::periodic);
    for (const auto &relation : answer.relations) std::cout << relation.text() << '\n';
    std::cout << recurra::extend(ring, answer.relations, period, {{1000000001, 1000000000}}).texts()[0] << '\n';
} catch (const recurra::Error &error) {
    std::cerr << name(error.kind()) << ": " << error.what() << '\n';
    return 1;
}
