// recurra.hpp, in terms of the cxx bridge.
#include "recurra.hpp"

#include <exception>

#include "rust/cxx.h"

#include "recurra-ffi/src/bridge/mod.rs.h"
#include "recurra.h"

namespace bridge = RecurraBridge;
using namespace recurra;

struct bridge::Access {
    template <class Object> static auto &get(const Object &object) {
        if (!object.handle_) throw Error(ErrorKind::input, "the object was moved from");
        return *object.handle_;
    }

    template <class Object, class Handle> static Object make(std::shared_ptr<Handle> handle) {
        return Object(std::shared_ptr<const Handle>(std::move(handle)));
    }
};

namespace {

template <class Object> auto &get(const Object &object) { return bridge::Access::get(object); }

template <class Handle> std::shared_ptr<Handle> share(rust::Box<Handle> box) {
    const auto owner = std::make_shared<rust::Box<Handle>>(std::move(box));
    return {owner, &**owner};
}

Vector own(rust::Box<RecurraVector> box) { return bridge::Access::make<Vector>(share(std::move(box))); }

/// Objects that keep the whole list alive.
template <class Object, class Handle> std::vector<Object> own(rust::Vec<Handle> list) {
    const auto owner = std::make_shared<rust::Vec<Handle>>(std::move(list));
    std::vector<Object> objects;
    for (auto &item : *owner) objects.push_back(bridge::Access::make<Object>(std::shared_ptr<Handle>(owner, &item)));
    return objects;
}

[[noreturn]] void fail(std::string_view kind_name, const std::string &message) {
    for (auto kind : {ErrorKind::input, ErrorKind::limit, ErrorKind::unsupported, ErrorKind::cancelled})
        if (kind_name == name(kind)) throw Error(kind, message);
    throw Error(ErrorKind::internal, message);
}

template <class Work> auto call(Work work) {
    try {
        return work();
    } catch (const rust::Error &error) {
        const std::string text = error.what();
        const auto space = text.find(' ');
        fail(text.substr(0, space), text.substr(space + 1));
    } catch (const std::invalid_argument &) {
        throw Error(ErrorKind::input, "a text is not UTF-8");
    }
}

/// A Control in its C form. No exception may unwind through Rust, so those of callbacks wait here.
class Supervision {
public:
    explicit Supervision(const Control &control) : control_(control) {
        const auto check = [](int status) {
            if (status != RECURRA_OK) fail(recurra_last_error_kind(), recurra_last_error());
        };
        check(recurra_control_set_threads(handle.get(), control.threads));
        check(recurra_control_set_seconds(handle.get(), control.seconds));
        check(recurra_control_set_seed(handle.get(), control.seed));
        for (const auto &[limit, value] : control.limits)
            check(recurra_control_set_limit(handle.get(), limit.c_str(), value));
        if (control.cancelled) check(recurra_control_cancel_when(handle.get(), cancelled, this));
        if (control.progress) check(recurra_control_on_progress(handle.get(), progress, this));
    }

    void rethrow() const {
        if (thrown_) std::rethrow_exception(thrown_);
    }

    const std::unique_ptr<RecurraControl, void (*)(RecurraControl *)> handle{recurra_control_new(),
                                                                             recurra_control_free};

private:
    template <class Callback> static void shield(void *data, Callback callback) noexcept {
        auto &self = *static_cast<Supervision *>(data);
        try {
            if (!self.thrown_) callback(self.control_);
        } catch (...) {
            self.thrown_ = std::current_exception();
            recurra_control_cancel(self.handle.get());
        }
    }

    static bool cancelled(void *data) {
        bool answer = true;
        shield(data, [&](const Control &control) { answer = control.cancelled(); });
        return answer;
    }

    static void progress(void *data, const char *stage, std::uint64_t done, std::uint64_t total) {
        shield(data, [&](const Control &control) { control.progress(stage, done, total); });
    }

    const Control &control_;
    std::exception_ptr thrown_;
};

template <class Work> auto call(const Control &control, Work work) {
    const Supervision supervision(control);
    std::optional<decltype(work(*supervision.handle))> answer;
    try {
        answer.emplace(call([&] { return work(*supervision.handle); }));
    } catch (const Error &) {
        supervision.rethrow();
        throw;
    }
    supervision.rethrow();
    return std::move(*answer);
}

// To Rust

rust::Str str(std::string_view text) { return text.empty() ? rust::Str() : rust::Str(text.data(), text.size()); }

template <class Item> rust::Slice<const Item> slice(const std::vector<Item> &items) {
    return {items.data(), items.size()};
}

template <class To, class From, class Convert> rust::Vec<To> send(const std::vector<From> &items, Convert convert) {
    rust::Vec<To> list;
    list.reserve(items.size());
    for (const auto &item : items) list.push_back(convert(item));
    return list;
}

template <class To, class From> rust::Vec<To> copy(const std::vector<From> &items) {
    return send<To>(items, [](const From &item) { return To(item); });
}

rust::Vec<RecurraVector> send(const std::vector<Vector> &vectors) {
    rust::Vec<RecurraVector> list;
    for (const auto &vector : vectors) bridge::vector_append_to(get(vector), list);
    return list;
}

rust::Vec<bridge::Polynomial> send(const std::vector<Polynomial> &polynomials) {
    rust::Vec<bridge::Polynomial> list;
    for (const auto &polynomial : polynomials) bridge::polynomial_append_to(get(polynomial), list);
    return list;
}

bridge::Tables send(const std::vector<Table> &tables) {
    return {send<bridge::Table>(tables, [](const Table &table) {
        const auto level = [](const auto &lengths) { return bridge::Lengths{copy<std::size_t>(lengths)}; };
        return bridge::Table{send<bridge::Lengths>(table.lengths, level), bridge::vector_clone(get(table.entries))};
    })};
}

rust::Vec<bridge::Rows> send(const std::vector<Matrix> &matrices) {
    return send<bridge::Rows>(matrices, [](const Matrix &matrix) { return bridge::Rows{send(matrix)}; });
}

std::string text(const Order &order) {
    if (!order.name.empty()) return order.name;
    std::string rows;
    for (const auto &row : order.weights) {
        rows += rows.empty() ? "[" : ",[";
        for (std::size_t i = 0; i < row.size(); i++) rows += (i ? "," : "") + std::to_string(row[i]);
        rows += "]";
    }
    return "[" + rows + "]";
}

rust::Vec<rust::String> send(const std::vector<std::string> &texts) { return copy<rust::String>(texts); }

bridge::System send(const System &system) {
    return {send(system.indices),   send(system.functions),     send(system.parameters),
            send(system.equations), send(system.reduce),        send(system.eliminate),
            text(system.order),     system.elimination_ranking, system.invertible};
}

rust::Vec<bridge::Integral> send(const std::vector<Integral> &integrals) {
    return send<bridge::Integral>(integrals,
                                  [](const Integral &own) { return bridge::Integral{copy<std::int32_t>(own)}; });
}

bridge::Family send(const Family &family) {
    return {send(family.loop_momenta),
            send(family.external_momenta),
            send(family.propagators),
            send(family.scalar_products),
            family.dimension,
            copy<bool>(family.top_sector),
            send(family.preferred_masters),
            family.symmetries};
}

// From Rust

template <class Item> std::vector<Item> receive(const rust::Vec<Item> &list) {
    return {list.data(), list.data() + list.size()};
}

std::vector<std::string> receive(const rust::Vec<rust::String> &list) {
    std::vector<std::string> texts;
    for (const auto &item : list) texts.emplace_back(item);
    return texts;
}

std::vector<Term> receive(const rust::Vec<bridge::Term> &list) {
    std::vector<Term> terms;
    for (const auto &term : list) terms.push_back({receive(term.exponents), term.component});
    return terms;
}

std::vector<Expression> receive(const rust::Vec<bridge::Expression> &list) {
    std::vector<Expression> expressions;
    for (const auto &item : list) {
        auto &terms = expressions.emplace_back(Expression{std::string(item.text), {}}).terms;
        for (const auto &term : item.terms)
            terms.push_back({std::string(term.coefficient), term.is_free ? std::nullopt : std::optional(term.function),
                             receive(term.shift)});
    }
    return expressions;
}

SequenceAnswer receive(bridge::Recurrence found) {
    const Vector polynomial = own(std::move(found.minimal_polynomial));
    return {polynomial.size() - 1, polynomial, found.unique, found.surplus};
}

ArrayAnswer array_answer(bridge::Basis found) {
    return {own<Polynomial>(std::move(found.polynomials)), receive(found.staircase), found.unique, found.consistent};
}

KernelAnswer kernel_answer(bridge::Basis found) {
    return {own<Polynomial>(std::move(found.polynomials)), receive(found.staircase)};
}

std::optional<ClosedForm> receive(const bridge::ClosedForm &form) {
    if (form.formula.empty()) return std::nullopt;
    return ClosedForm{std::string(form.formula), form.from};
}

bridge::SystemAnswer solve_system(const System &system, bool only_reduce, const Control &control) {
    return call(control, [&](auto &settings) {
        return bridge::solve_system(get(system.field), send(system), only_reduce, settings);
    });
}

std::vector<Polynomial> groebner(const Ring &ring, const std::vector<Polynomial> &generators,
                                 const std::vector<Polynomial> &targets, bool only_reduce, const Control &control) {
    return own<Polynomial>(call(control, [&](auto &settings) {
        return bridge::groebner(get(ring), send(generators), send(targets), only_reduce, settings);
    }));
}

}  // namespace

namespace recurra {
inline namespace v0 {

std::string version() { return recurra_version(); }

const char *name(ErrorKind kind) noexcept {
    constexpr const char *names[] = {"input", "limit", "unsupported", "cancelled", "internal"};
    return names[static_cast<int>(kind)];
}

Error::Error(ErrorKind kind, const std::string &message) : std::runtime_error(message), kind_(kind) {}
Error::~Error() = default;

std::string run(std::string_view request, const Control &control) {
    return std::string(call(control, [&](auto &settings) { return bridge::run(str(request), settings); }));
}

Field::Field(std::string_view name, std::string_view modulus)
    : handle_(share(call([&] { return bridge::field_new(str(name), str(modulus)); }))) {}

std::string Field::name() const {
    return std::string(call([&] { return bridge::field_name(get(*this)); }));
}

Vector::Vector(const Field &field, std::initializer_list<std::int64_t> integers)
    : Vector(from_integers(field, integers)) {}

Vector Vector::from_integers(const Field &field, const std::vector<std::int64_t> &integers) {
    return own(call([&] { return bridge::vector_from_integers(get(field), slice(integers)); }));
}

Vector Vector::from_words(const Field &field, const std::vector<std::uint64_t> &words) {
    return own(call([&] { return bridge::vector_from_words(get(field), slice(words)); }));
}

Vector Vector::from_bits(const std::vector<std::uint64_t> &words, std::size_t count) {
    return own(call([&] { return bridge::vector_from_bits(slice(words), count); }));
}

Vector Vector::parse(const Field &field, const std::vector<std::string> &texts) {
    return own(call([&] { return bridge::vector_parse(get(field), copy<rust::String>(texts)); }));
}

Field Vector::field() const { return bridge::Access::make<Field>(share(bridge::vector_field(get(*this)))); }
std::size_t Vector::size() const { return bridge::vector_size(get(*this)); }
std::vector<std::uint64_t> Vector::words() const {
    return call([&] { return receive(bridge::vector_words(get(*this))); });
}
std::vector<std::uint64_t> Vector::bits() const {
    return call([&] { return receive(bridge::vector_bits(get(*this))); });
}
std::vector<std::string> Vector::texts() const {
    return call([&] { return receive(bridge::vector_texts(get(*this))); });
}
std::vector<std::string> Vector::numbers() const {
    return call([&] { return receive(bridge::vector_numbers(get(*this))); });
}

Ring::Ring(const Field &field, const std::vector<std::string> &variables, const Order &order)
    : handle_(share(call([&] { return bridge::ring_new(get(field), copy<rust::String>(variables), text(order)); }))) {}

Polynomial::Polynomial(const Ring &ring, std::string_view text)
    : handle_(share(call([&] { return bridge::polynomial_parse(get(ring), str(text)); }))) {}

Polynomial::Polynomial(const Ring &ring, const Terms &terms, std::size_t rank)
    : handle_(share(call([&] {
          return bridge::polynomial_new(get(ring), get(terms.coefficients), slice(terms.exponents),
                                        slice(terms.components), rank);
      }))) {}

Terms Polynomial::terms() const {
    auto found = call([&] { return bridge::polynomial_terms(get(*this)); });
    return {own(std::move(found.coefficients)), receive(found.exponents), receive(found.components)};
}

std::string Polynomial::text() const {
    return std::string(call([&] { return bridge::polynomial_text(get(*this)); }));
}

SequenceAnswer shortest_recurrence(const std::vector<Vector> &sequences, const Control &control) {
    return receive(call(control, [&](auto &settings) { return bridge::recurrence(send(sequences), false, settings); }));
}

std::vector<std::size_t> complexity_profile(const Vector &sequence, const Control &control) {
    const std::vector<Vector> sequences{sequence};
    return receive(
        call(control, [&](auto &settings) { return bridge::recurrence(send(sequences), true, settings); }).profile);
}

Synthesizer::Synthesizer(const Field &field)
    : handle_(share(call([&] { return bridge::synthesizer_new(get(field)); }))) {}

void Synthesizer::push(const Vector &terms) {
    call([&] { bridge::synthesizer_push(get(*this), get(terms)); });
}

SequenceAnswer Synthesizer::answer(const Control &control) {
    return receive(call(control, [&](auto &settings) { return bridge::synthesizer_answer(get(*this), settings); }));
}

AnnihilatorAnswer annihilator(const std::vector<Vector> &sequences, const Control &control) {
    auto found = call(control, [&](auto &settings) { return bridge::annihilator(send(sequences), settings); });
    return {own<Polynomial>(std::move(found.polynomials)), found.dimension};
}

Table Table::box(const std::vector<std::size_t> &shape, Vector entries) {
    Table table{{}, std::move(entries)};
    std::size_t lists = 1;
    for (auto extent : shape) {
        table.lengths.emplace_back(lists, extent);
        if (extent > table.entries.size() / std::max<std::size_t>(lists, 1))
            throw Error(ErrorKind::input,
                        "the shape needs more than " + std::to_string(table.entries.size()) + " entries");
        lists *= extent;
    }
    return table;
}

ArrayAnswer array_relations(const Ring &ring, const std::vector<Table> &arrays, Extent extent, const Control &control) {
    return array_answer(call(control, [&](auto &settings) {
        return bridge::array_relations(get(ring), send(arrays), extent == Extent::periodic, settings);
    }));
}

ArrayAnswer vector_relations(const Ring &ring, const std::vector<std::vector<Table>> &vectors, Extent extent,
                             const Control &control) {
    return array_answer(call(control, [&](auto &settings) {
        auto sent = send<bridge::Tables>(vectors, [](const auto &tables) { return send(tables); });
        return bridge::vector_relations(get(ring), std::move(sent), extent == Extent::periodic, settings);
    }));
}

Sakata::Sakata(const Ring &ring) : handle_(share(call([&] { return bridge::sakata_new(get(ring)); }))) {}

std::vector<std::uint32_t> Sakata::next_index() const {
    return call([&] { return receive(bridge::sakata_next_index(get(*this))); });
}

void Sakata::push(const Vector &entries, const Control &control) {
    call(control, [&](auto &settings) { return bridge::sakata_push(get(*this), get(entries), settings), true; });
}

std::vector<Polynomial> Sakata::relations(const Control &control) const {
    return own<Polynomial>(
        call(control, [&](auto &settings) { return bridge::sakata_relations(get(*this), settings); }));
}

Vector extend(const Ring &ring, const std::vector<Polynomial> &relations, const Table &known, const Indices &at,
              const Control &control) {
    return extend(ring, relations, std::vector<Table>{known}, at, control).at(0);
}

std::vector<Vector> extend(const Ring &ring, const std::vector<Polynomial> &relations, const std::vector<Table> &known,
                           const Indices &at, const Control &control) {
    return own<Vector>(call(control, [&](auto &settings) {
        auto indices =
            send<bridge::Index>(at, [](const auto &index) { return bridge::Index{copy<std::uint64_t>(index)}; });
        return bridge::extend(get(ring), send(relations), send(known), std::move(indices), settings);
    }));
}

KernelAnswer points_ideal(const Ring &ring, const std::vector<Vector> &points, const Control &control) {
    return kernel_answer(
        call(control, [&](auto &settings) { return bridge::points_ideal(get(ring), send(points), settings); }));
}

KernelAnswer matrix_relations(const Ring &ring, const std::vector<Matrix> &matrices, const Control &control) {
    return kernel_answer(
        call(control, [&](auto &settings) { return bridge::matrix_relations(get(ring), send(matrices), settings); }));
}

KernelAnswer matrix_relations(const Ring &ring, const std::vector<Matrix> &matrices, const std::vector<Vector> &vectors,
                              const Control &control) {
    return kernel_answer(call(control, [&](auto &settings) {
        return bridge::matrix_relations_on(get(ring), send(matrices), send(vectors), settings);
    }));
}

KernelAnswer change_order(const Ring &from, const std::vector<Polynomial> &basis, const Ring &to, Trust trust,
                          const Control &control) {
    return kernel_answer(call(control, [&](auto &settings) {
        return bridge::change_order(get(from), send(basis), get(to), trust == Trust::trusted, settings);
    }));
}

SystemAnswer solve(const System &system, const Control &control) {
    const auto found = solve_system(system, false, control);
    return {receive(found.janet_like_basis), receive(found.groebner_basis), receive(found.reduced),
            found.finite ? std::optional(receive(found.masters)) : std::nullopt};
}

std::vector<Expression> reduce(const System &system, const Control &control) {
    return receive(solve_system(system, true, control).reduced);
}

std::vector<Polynomial> groebner_basis(const Ring &ring, const std::vector<Polynomial> &generators,
                                       const Control &control) {
    return groebner(ring, generators, {}, false, control);
}

std::vector<Polynomial> normal_forms(const Ring &ring, const std::vector<Polynomial> &generators,
                                     const std::vector<Polynomial> &targets, const Control &control) {
    return groebner(ring, generators, targets, true, control);
}

std::vector<Expression> values_at(const System &system, const std::vector<std::string> &initial,
                                  const Control &control) {
    return receive(call(control, [&](auto &settings) {
        return bridge::values_at(get(system.field), send(system), send(initial), settings);
    }));
}

std::vector<std::optional<ClosedForm>> closed_forms(const System &system, const std::vector<std::string> &initial,
                                                    const Control &control) {
    const auto found = call(control, [&](auto &settings) {
        return bridge::closed_forms(get(system.field), send(system), send(initial), settings);
    });
    std::vector<std::optional<ClosedForm>> forms;
    for (const auto &form : found) forms.push_back(receive(form));
    return forms;
}

std::optional<ClosedForm> closed_form(const Vector &terms, const Control &control) {
    return receive(call(control, [&](auto &settings) { return bridge::closed_form(get(terms), settings); }));
}

std::optional<Equation> guess(const Vector &terms, EquationKind kind, std::int64_t offset, const Control &control) {
    static_assert(int(EquationKind::differential) == RECURRA_DIFFERENTIAL &&
                  int(EquationKind::algebraic) == RECURRA_ALGEBRAIC);
    auto found = call(control, [&](auto &settings) { return bridge::guess(get(terms), int(kind), offset, settings); });
    if (found.empty()) return std::nullopt;
    return Equation{std::string(found[0].text), own<Vector>(std::move(found[0].coefficients)), found[0].from,
                    found[0].surplus};
}

std::vector<Expression> guess_equations(const Table &table, const std::vector<std::string> &indices,
                                        const Control &control) {
    return receive(call(control, [&](auto &settings) {
        return bridge::guess_equations(send(std::vector<Table>{table}), send(indices), settings);
    }));
}

Reduction reduce_integrals(const Family &family, const std::vector<Integral> &targets, const Control &control) {
    const auto found = call(control, [&](auto &settings) {
        return bridge::reduce_integrals(get(family.field), send(family), send(targets), settings);
    });
    Reduction reduction{{}, std::vector<std::vector<std::string>>(targets.size())};
    for (const auto &master : found.masters) reduction.masters.push_back(receive(master.powers));
    for (std::size_t i = 0; i < found.coefficients.size(); i++)
        reduction.coefficients[i / found.masters.size()].emplace_back(found.coefficients[i]);
    return reduction;
}

}  // namespace v0
}  // namespace recurra
