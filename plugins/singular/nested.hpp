// Singular's lists and matrices, as Recurra's vectors and tables.
#pragma once

#include <charconv>

#include "field.hpp"

namespace plugin {

/// An interpreter value seen as nested lists: a matrix is a list of rows, and an intvec or an ideal a list.
class Nested {
public:
    explicit Nested(leftv value) : type_(value->Typ()), data_(value->Data()) {
#if SINGULAR_VERSION >= 44000
        // It is stored as a matrix with one row.
        if (type_ == BIGINTVEC_CMD) *this = {BIGINTMAT_CMD, data_, 0};
#endif
    }

    bool is_list() const { return type_ == LIST_CMD || type_ == INTVEC_CMD || type_ == IDEAL_CMD || is_matrix(); }

    std::size_t size() const {
        switch (type_) {
        case LIST_CMD: return as<lists>()->nr + 1;
        case INTVEC_CMD: return as<intvec *>()->length();
        case IDEAL_CMD: return IDELEMS(as<ideal>());
        case INTMAT_CMD: return row_ < 0 ? as<intvec *>()->rows() : as<intvec *>()->cols();
        case BIGINTMAT_CMD: return row_ < 0 ? as<bigintmat *>()->rows() : as<bigintmat *>()->cols();
        case MATRIX_CMD: return row_ < 0 ? MATROWS(as<matrix>()) : MATCOLS(as<matrix>());
        default: wrong(std::string("expected a list or a matrix, not ") + Tok2Cmdname(type_));
        }
    }

    Nested operator[](int i) const {
        if (is_matrix() && row_ < 0) return {type_, data_, i};
        switch (type_) {
        case LIST_CMD: return Nested(&as<lists>()->m[i]);
        case INTVEC_CMD: return integer((*as<intvec *>())[i]);
        case IDEAL_CMD: return {POLY_CMD, as<ideal>()->m[i]};
        case INTMAT_CMD: return integer(IMATELEM(*as<intvec *>(), row_ + 1, i + 1));
        case BIGINTMAT_CMD: return {BIGINT_CMD, as<bigintmat *>()->view(row_ + 1, i + 1)};
        default: return {POLY_CMD, MATELEM(as<matrix>(), row_ + 1, i + 1)};
        }
    }

    /// Judged by first items.
    int depth() const { return !is_list() ? 0 : size() ? 1 + (*this)[0].depth() : 1; }

    template <class Convert> auto map(Convert convert) const {
        std::vector<decltype(convert(*this))> result;
        for (std::size_t i = 0, count = size(); i < count; i++) result.push_back(convert((*this)[i]));
        return result;
    }

    recurra::Table table(const Field &field, int dimension) const {
        std::vector<std::vector<std::size_t>> lengths(dimension);
        Field::Numbers entries(field);
        flatten(field.host, 0, lengths, entries);
        return {std::move(lengths), entries.vector()};
    }

    recurra::Vector vector(const Field &field) const { return table(field, 1).entries; }

    std::vector<recurra::Vector> rows(const Field &field) const {
        return map([&](Nested row) { return row.vector(field); });
    }

    /// An int or a bigint, in decimal.
    std::string whole() const {
        if (type_ != INT_CMD && type_ != BIGINT_CMD) wrong("an index must be an int or a bigint");
        return type_ == INT_CMD ? std::to_string(small()) : text(as<number>(), coeffs_BIGINT);
    }

    template <class Whole> Whole index() const {
        const std::string digits = whole();
        Whole value;
        if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc())
            wrong("the index " + digits + " is out of range");
        return value;
    }

    /// A list of indices, or one alone.
    template <class Whole> std::vector<Whole> indices() const {
        return is_list() ? map([](Nested item) { return item.index<Whole>(); }) : std::vector{index<Whole>()};
    }

    std::optional<std::string> string() const {
        return type_ == STRING_CMD ? std::optional<std::string>(as<const char *>()) : std::nullopt;
    }

    /// The caller owns it.
    number element(coeffs field) const {
        switch (type_) {
        // A Galois field would reduce an integer by repeated subtraction.
        case INT_CMD: return n_Init(nCoeff_is_GF(field) ? small() % n_GetChar(field) : small(), field);
        case BIGINT_CMD:
            if (nCoeff_is_GF(field)) return n_Init(mpz_fdiv_ui(Integer(whole()).value, n_GetChar(field)), field);
            return n_SetMap(coeffs_BIGINT, field)(as<number>(), coeffs_BIGINT, field);
        case NUMBER_CMD: return n_Copy(as<number>(), field);
        case POLY_CMD:
            if (!p_IsConstant(as<poly>(), currRing)) wrong("an entry is a polynomial that is not constant");
            return data_ ? n_Copy(pGetCoeff(as<poly>()), field) : n_Init(0, field);
        default: wrong(std::string("expected a number, not ") + Tok2Cmdname(type_));
        }
    }

private:
    Nested(int type, void *data, int row = -1) : type_(type), data_(data), row_(row) {}
    static Nested integer(long value) { return {INT_CMD, reinterpret_cast<void *>(value)}; }
    template <class Pointer> Pointer as() const { return static_cast<Pointer>(data_); }
    /// An int holds a whole word.
    long small() const { return reinterpret_cast<long>(data_); }
    bool is_matrix() const { return type_ == INTMAT_CMD || type_ == BIGINTMAT_CMD || type_ == MATRIX_CMD; }

    void flatten(coeffs field, std::size_t level, std::vector<std::vector<std::size_t>> &lengths,
                 Field::Numbers &entries) const {
        if (level == lengths.size()) {
            number entry = element(field);
            entries.add(entry);
            return n_Delete(&entry, field);
        }
        lengths[level].push_back(size());
        for (std::size_t i = 0, count = size(); i < count; i++) (*this)[i].flatten(field, level + 1, lengths, entries);
    }

    int type_;
    void *data_;
    int row_ = -1;
};

}  // namespace plugin
