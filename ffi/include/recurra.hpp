// Recurra for C++17: linear recurrences of sequences, arrays and difference systems, exactly.
//
// Every type owns its data. Fields, vectors, rings and polynomials never change, so copies are cheap and threads may
// share them. Every failure is a recurra::Error.
#ifndef RECURRA_HPP
#define RECURRA_HPP

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

struct RecurraField;
struct RecurraRing;
struct RecurraSakata;
struct RecurraSynthesizer;
struct RecurraVector;

namespace RecurraBridge {
struct Access;
struct Polynomial;
}  // namespace RecurraBridge

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif
namespace recurra {
inline namespace v0 {

/// The library's version, such as "1.2.3".
std::string version();

enum class ErrorKind { input, limit, unsupported, cancelled, internal };

/// The name that JSON answers use.
const char *name(ErrorKind kind) noexcept;

/// A failure. what() names the place and the cause.
class Error : public std::runtime_error {
public:
    Error(ErrorKind kind, const std::string &message);
    ~Error() override;
    ErrorKind kind() const noexcept { return kind_; }

private:
    ErrorKind kind_;
};

/// The settings of a call. Both callbacks run on the calling thread; what they throw stops the call and is rethrown.
struct Control {
    std::size_t threads = 0;  ///< 0 for all cores
    double seconds = 0;       ///< 0 for no deadline
    std::uint64_t seed = 0;
    std::vector<std::pair<std::string, std::uint64_t>> limits;  ///< by name
    std::function<bool()> cancelled;                            ///< asked every 20 ms
    std::function<void(const std::string &stage, std::uint64_t done, std::uint64_t total)> progress;
};

/// Answers a JSON request. A failure is thrown, not returned.
std::string run(std::string_view request, const Control &control = {});

/// "QQ", "GF(7)" or "GF(2^8)", with an extension's polynomial in `a` where the Conway polynomial will not do.
/// Sequences, far entries and values also take "ZZ/m", for any m.
class Field {
public:
    explicit Field(std::string_view name, std::string_view modulus = {});
    std::string name() const;

private:
    friend RecurraBridge::Access;
    explicit Field(std::shared_ptr<const RecurraField> handle) : handle_(std::move(handle)) {}
    std::shared_ptr<const RecurraField> handle_;
};

/// Elements of one field. A whole number is reduced in GF(p), and stands for its base-p digits in GF(p^k).
class Vector {
public:
    Vector(const Field &field, std::initializer_list<std::int64_t> integers);
    static Vector from_integers(const Field &field, const std::vector<std::int64_t> &integers);
    static Vector from_words(const Field &field, const std::vector<std::uint64_t> &words);
    /// The first `count` bits, lowest first, over GF(2).
    static Vector from_bits(const std::vector<std::uint64_t> &words, std::size_t count);
    /// From texts such as "-3/4" or "a^2+1".
    static Vector parse(const Field &field, const std::vector<std::string> &texts);

    Field field() const;
    std::size_t size() const;
    /// Throws unless every element is a whole number from 0 to 2^64 - 1.
    std::vector<std::uint64_t> words() const;
    /// Throws unless the field is GF(2).
    std::vector<std::uint64_t> bits() const;
    /// As answers print them.
    std::vector<std::string> texts() const;
    /// In decimal: whole numbers, and fractions over QQ.
    std::vector<std::string> numbers() const;

private:
    friend RecurraBridge::Access;
    explicit Vector(std::shared_ptr<const RecurraVector> handle) : handle_(std::move(handle)) {}
    std::shared_ptr<const RecurraVector> handle_;
};

/// A term order: a name such as "lex" or "grlex(y,x)", or weight rows, whose ties go by lex.
struct Order {
    Order(const char *name = "grevlex") : name(name) {}
    Order(std::string name) : name(std::move(name)) {}
    Order(std::vector<std::vector<std::int64_t>> weights) : weights(std::move(weights)) {}
    std::string name;
    std::vector<std::vector<std::int64_t>> weights;
};

/// A polynomial ring, first variable greatest.
class Ring {
public:
    Ring(const Field &field, const std::vector<std::string> &variables, const Order &order = {});

private:
    friend RecurraBridge::Access;
    std::shared_ptr<const RecurraRing> handle_;
};

/// The terms of a polynomial or of an element of a module. Answers list them descending; any order is accepted.
struct Terms {
    Vector coefficients;
    std::vector<std::uint32_t> exponents;   ///< one for each variable, term after term
    std::vector<std::uint32_t> components;  ///< of each term, counted from 0; may be left empty for a polynomial
};

/// A polynomial, or an element of a module.
class Polynomial {
public:
    Polynomial(const Ring &ring, std::string_view text);
    /// `rank` is the number of components of a module, and 0 for a polynomial.
    Polynomial(const Ring &ring, const Terms &terms, std::size_t rank = 0);
    Terms terms() const;
    std::string text() const;

private:
    friend RecurraBridge::Access;
    explicit Polynomial(std::shared_ptr<const RecurraBridge::Polynomial> handle) : handle_(std::move(handle)) {}
    std::shared_ptr<const RecurraBridge::Polynomial> handle_;
};

/// A monomial in one component.
struct Term {
    std::vector<std::uint32_t> exponents;
    std::uint32_t component;
};

// Sequences

struct SequenceAnswer {
    std::size_t linear_complexity;
    Vector minimal_polynomial;  ///< its coefficients, constant first
    bool unique;                ///< no other polynomial of that degree fits
    std::int64_t surplus;       ///< equations checked, minus the linear complexity
};

/// The shortest recurrence that fits all the sequences.
SequenceAnswer shortest_recurrence(const std::vector<Vector> &sequences, const Control &control = {});

/// The linear complexity after each term.
std::vector<std::size_t> complexity_profile(const Vector &sequence, const Control &control = {});

/// The shortest recurrence of a sequence that arrives piece by piece.
class Synthesizer {
public:
    explicit Synthesizer(const Field &field);
    Synthesizer(Synthesizer &&) = default;
    Synthesizer &operator=(Synthesizer &&) = default;
    /// The work is done when an answer is asked for.
    void push(const Vector &terms);
    SequenceAnswer answer(const Control &control = {});

private:
    friend RecurraBridge::Access;
    std::shared_ptr<RecurraSynthesizer> handle_;
};

struct AnnihilatorAnswer {
    std::vector<Polynomial> groebner_basis;
    std::size_t dimension;
};

/// Norton's homogeneous ideal in x and z.
AnnihilatorAnswer annihilator(const std::vector<Vector> &sequences, const Control &control = {});

// Arrays

/// The known entries of an array, the last index running fastest.
struct Table {
    /// lengths[d] holds the length of every list at depth d: {{2}, {3, 1}} for [[1, 2, 3], [4]].
    std::vector<std::vector<std::size_t>> lengths;
    Vector entries;

    static Table box(const std::vector<std::size_t> &shape, Vector entries);
};

enum class Extent { finite, periodic };

struct ArrayAnswer {
    std::vector<Polynomial> relations;
    std::vector<Term> staircase;
    bool unique;      ///< the data determine every relation
    bool consistent;  ///< the relations are a Groebner basis, and regenerate every known entry
};

/// The relations common to the arrays.
ArrayAnswer array_relations(const Ring &ring, const std::vector<Table> &arrays, Extent extent = Extent::finite,
                            const Control &control = {});

/// The module of relations common to vectors of arrays.
ArrayAnswer vector_relations(const Ring &ring, const std::vector<std::vector<Table>> &vectors,
                             Extent extent = Extent::finite, const Control &control = {});

/// Sakata's algorithm on an array that arrives entry by entry, in the ring's order.
class Sakata {
public:
    explicit Sakata(const Ring &ring);
    Sakata(Sakata &&) = default;
    Sakata &operator=(Sakata &&) = default;
    std::vector<std::uint32_t> next_index() const;
    void push(const Vector &entries, const Control &control = {});
    std::vector<Polynomial> relations(const Control &control = {}) const;

private:
    friend RecurraBridge::Access;
    std::shared_ptr<RecurraSakata> handle_;
};

using Indices = std::vector<std::vector<std::uint64_t>>;

/// The entries at far indices, from a Groebner basis of relations and the entries that are known.
Vector extend(const Ring &ring, const std::vector<Polynomial> &relations, const Table &known, const Indices &at,
              const Control &control = {});

/// The same for a vector of arrays. The answer has one Vector for each component.
std::vector<Vector> extend(const Ring &ring, const std::vector<Polynomial> &relations, const std::vector<Table> &known,
                           const Indices &at, const Control &control = {});

// Kernels

struct KernelAnswer {
    std::vector<Polynomial> groebner_basis;
    std::vector<Term> staircase;
};

/// A list of rows.
using Matrix = std::vector<Vector>;

KernelAnswer points_ideal(const Ring &ring, const std::vector<Vector> &points, const Control &control = {});

/// All f with f(M) = 0, for commuting matrices, one for each variable.
KernelAnswer matrix_relations(const Ring &ring, const std::vector<Matrix> &matrices, const Control &control = {});

/// The module of all (f_1, ..., f_N) with f_1(M) v_1 + ... + f_N(M) v_N = 0.
KernelAnswer matrix_relations(const Ring &ring, const std::vector<Matrix> &matrices, const std::vector<Vector> &vectors,
                              const Control &control = {});

enum class Trust { check, trusted };

/// The zero-dimensional ideal whose Groebner basis in `from` is `basis`, in the order of `to`.
KernelAnswer change_order(const Ring &from, const std::vector<Polynomial> &basis, const Ring &to,
                          Trust trust = Trust::check, const Control &control = {});

// Groebner bases

/// The reduced basis of an ideal, or of a module if the generators have a rank, by ascending leading term.
std::vector<Polynomial> groebner_basis(const Ring &ring, const std::vector<Polynomial> &generators,
                                       const Control &control = {});

/// The normal form of each target modulo the generators, which need not be a basis.
std::vector<Polynomial> normal_forms(const Ring &ring, const std::vector<Polynomial> &generators,
                                     const std::vector<Polynomial> &targets, const Control &control = {});

// Difference systems

/// The members mean what the keys of a `system` request mean.
struct System {
    Field field{"QQ"};
    std::vector<std::string> indices, functions, parameters, equations, reduce, eliminate;
    Order order;
    bool elimination_ranking = false;
    bool invertible = false;
};

/// A combination of shifted functions.
struct Expression {
    struct Term {
        std::string coefficient;
        std::optional<std::size_t> function;  ///< its position in System::functions; none for the free term
        std::vector<std::int32_t> shift;
    };
    std::string text;
    std::vector<Term> terms;
};

struct SystemAnswer {
    std::vector<Expression> janet_like_basis, groebner_basis, reduced;
    std::optional<std::vector<Expression>> masters;  ///< none when they are infinitely many
};

SystemAnswer solve(const System &system, const Control &control = {});

/// The normal forms of System::reduce alone, which can be much faster than solve().
std::vector<Expression> reduce(const System &system, const Control &control = {});

/// The values of System::reduce, such as "a(50)", from equations at fixed indices, such as "a(0) = 1". A value that is
/// determined has only a free term.
std::vector<Expression> values_at(const System &system, const std::vector<std::string> &initial,
                                  const Control &control = {});

struct ClosedForm {
    std::string formula;
    std::int64_t from;  ///< the first index at which it holds
};

/// For each function of a system in one index, its closed form if it has one.
std::vector<std::optional<ClosedForm>> closed_forms(const System &system, const std::vector<std::string> &initial,
                                                    const Control &control = {});

/// The closed form, in n, of the shortest recurrence of a sequence over QQ.
std::optional<ClosedForm> closed_form(const Vector &terms, const Control &control = {});

// Guessing

/// With p_i for the coefficients, the sum that vanishes: p_i(n) a(n+i); or, for the generating function f, p_i(x) times
/// its i-th derivative or its i-th power.
enum class EquationKind { recurrence, differential, algebraic };

struct Equation {
    std::string text;
    std::vector<Vector> coefficients;  ///< p_0 to p_r, each constant first
    std::int64_t from;                 ///< a recurrence holds for every n from this one on
    std::size_t surplus;               ///< equations checked beyond those that determine it
};

/// An equation with polynomial coefficients, if the terms confirm one. `offset` is the index of the first term.
std::optional<Equation> guess(const Vector &terms, EquationKind kind = EquationKind::recurrence,
                              std::int64_t offset = 0, const Control &control = {});

/// The equations in the function `a` that a table confirms, with a name for each index. There may be none.
std::vector<Expression> guess_equations(const Table &table, const std::vector<std::string> &indices,
                                        const Control &control = {});

// Loop integrals

/// The power of each propagator.
using Integral = std::vector<std::int32_t>;

/// The members mean what the keys of a request mean. Those left empty take their defaults.
struct Family {
    Field field{"QQ"};
    std::vector<std::string> loop_momenta, external_momenta, propagators, scalar_products;
    std::string dimension;
    std::vector<bool> top_sector;
    std::vector<Integral> preferred_masters;
    bool symmetries = true;
};

struct Reduction {
    std::vector<Integral> masters;
    std::vector<std::vector<std::string>> coefficients;  ///< for each target, that of each master
};

Reduction reduce_integrals(const Family &family, const std::vector<Integral> &targets, const Control &control = {});

}  // namespace v0
}  // namespace recurra
#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
