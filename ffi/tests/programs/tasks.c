/* The C functions that came after 0.1, with good arguments and bad. */
#include <assert.h>
#include <recurra.h>
#include <stdio.h>
#include <string.h>

#define OK(call) assert((call) == RECURRA_OK)
#define WRONG(call, cause) assert((call) == RECURRA_INPUT && strstr(recurra_last_error(), cause))
#define TEXTS(...) ((const char *[]){__VA_ARGS__})

static RecurraField *qq;

static RecurraVector *vector(const RecurraField *field, size_t count, const int64_t *integers) {
    RecurraVector *made;
    OK(recurra_vector_from_integers(field, integers, count, &made));
    return made;
}

static void take_text(char *text, const char *expected) {
    assert(!strcmp(text, expected));
    recurra_string_free(text);
}

static void take_first(RecurraBasis *basis, size_t length, const char *expected) {
    char *text;
    assert(recurra_basis_length(basis) == length);
    OK(recurra_basis_text(basis, 0, &text));
    take_text(text, expected);
    recurra_basis_free(basis);
}

static void groebner(void) {
    RecurraRing *ring, *other;
    RecurraBasis *generators, *targets, *found;
    RecurraVector *coefficients = vector(qq, 2, (int64_t[]){-2, 1});
    OK(recurra_ring_new(qq, TEXTS("x", "y"), 2, "lex", &ring) || recurra_ring_new(qq, TEXTS("x"), 1, "lex", &other));
    OK(recurra_basis_new(ring, &generators) || recurra_basis_push_text(generators, "x^2 + y^2 - 5"));
    OK(recurra_basis_push_terms(generators, coefficients, (uint32_t[]){0, 0, 1, 1}));
    WRONG(recurra_basis_push_text(generators, "x + w"), "w");
    WRONG(recurra_basis_push_terms(generators, coefficients, NULL), "exponents is a null pointer");
    OK(recurra_groebner_basis(generators, NULL, &found));
    take_first(found, 2, "y^4 - 5*y^2 + 4");
    OK(recurra_basis_new(ring, &targets) || recurra_basis_push_text(targets, "x^2"));
    OK(recurra_normal_forms(generators, targets, NULL, &found));
    take_first(found, 1, "-y^2 + 5");
    recurra_basis_free(targets);
    OK(recurra_basis_new(other, &targets));
    WRONG(recurra_normal_forms(generators, targets, NULL, &found), "another ring");
    WRONG(recurra_normal_forms(generators, NULL, NULL, &found), "targets is a null pointer");
    recurra_basis_free(targets), recurra_basis_free(generators), recurra_vector_free(coefficients);
    recurra_ring_free(ring), recurra_ring_free(other);
}

static void reduces(const char *system, const char *target, const char *expected) {
    RecurraTexts *found;
    OK(recurra_reduce(system, &target, 1, NULL, &found));
    assert(recurra_texts_length(found) == 1 && !strcmp(recurra_texts_get(found, 0), expected));
    assert(!recurra_texts_get(found, 1));
    recurra_texts_free(found);
}

static void guessing(void) {
    int64_t catalan[16] = {1}, table[81];
    RecurraVector *terms, *coefficient;
    RecurraEquation *found;
    uint64_t words[2];
    char *text;
    for (int n = 0; n < 15; n++) catalan[n + 1] = catalan[n] * (4 * n + 2) / (n + 2);
    terms = vector(qq, 16, catalan);
    OK(recurra_guess(terms, RECURRA_RECURRENCE, 0, NULL, &found));
    assert(recurra_equation_order(found) == 1 && !recurra_equation_from(found) && recurra_equation_surplus(found) > 3);
    OK(recurra_equation_text(found, &text));
    take_text(text, "(n + 2)*a(n+1) - (4*n + 2)*a(n)");
    WRONG(recurra_equation_coefficient(found, 2, &coefficient), "no position");
    OK(recurra_equation_coefficient(found, 1, &coefficient) || recurra_vector_words(coefficient, words, 2));
    assert(words[0] == 2 && words[1] == 1);
    recurra_vector_free(coefficient), recurra_equation_free(found);
    OK(recurra_guess(terms, RECURRA_ALGEBRAIC, 0, NULL, &found));
    assert(recurra_equation_order(found) == 2);
    recurra_equation_free(found);
    WRONG(recurra_guess(terms, 3, 0, NULL, &found), "no kind");
    recurra_vector_free(terms);
    terms = vector(qq, 8, (int64_t[]){2, 3, 5, 7, 11, 13, 17, 19});
    OK(recurra_guess(terms, RECURRA_DIFFERENTIAL, 0, NULL, &found));
    assert(!found);
    recurra_vector_free(terms);

    for (int i = 0; i < 81; i++) table[i] = i < 9 || i % 9 == 0 ? 1 : table[i - 1] + table[i - 9];
    terms = vector(qq, 81, table);
    WRONG(recurra_guess_equations((size_t[]){9, 8}, 2, terms, NULL, &text), "");
    OK(recurra_guess_equations((size_t[]){9, 9}, 2, terms, NULL, &text));
    reduces(text, "a(n+1,k+1) - a(n,k+1) - a(n+1,k)", "0");
    recurra_string_free(text), recurra_vector_free(terms);
}

static void systems(void) {
    const char *hanoi = "a(n) = 2*a(n-1) + 1, a(0) = 0";
    RecurraVector *terms = vector(qq, 6, (int64_t[]){0, 1, 3, 7, 15, 31});
    RecurraTexts *found;
    int64_t from = 9;
    char *formula;
    reduces(hanoi, "a(10)", "1023");
    reduces("indices: n\nfunctions: f\ninvertible: yes\nequations: f(n+1) = 2*f(n) + 2", "f(n-1)", "1/2*f(n) - 1");
    reduces("loop momenta: k\npropagators: k^2 - 1\ndimension: 6", "J(2)", "2*J(1)");
    WRONG(recurra_reduce(hanoi, TEXTS("a(3)", "a(n+2)"), 2, NULL, &found), "or none");
    WRONG(recurra_reduce(NULL, NULL, 0, NULL, &found), "system is a null pointer");
    OK(recurra_closed_form(hanoi, 0, NULL, &formula, &from));
    take_text(formula, "2^n - 1");
    assert(from == 0);
    WRONG(recurra_closed_form(hanoi, 1, NULL, &formula, &from), "no function 1");
    WRONG(recurra_closed_form(hanoi, 0, NULL, &formula, NULL), "from is a null pointer");
    OK(recurra_closed_form("a(n+2) = n*a(n+1) + a(n), a(0) = 1, a(1) = 1", 0, NULL, &formula, &from));
    assert(!formula);
    OK(recurra_sequence_closed_form(terms, NULL, &formula, &from));
    take_text(formula, "2^n - 1");
    recurra_vector_free(terms);
}

/* Modulo 9 is not GF(9). */
static void residues(void) {
    RecurraField *nine;
    RecurraVector *terms, *polynomial;
    RecurraRecurrence *found;
    uint64_t words[2];
    OK(recurra_field_new("ZZ/9", NULL, &nine));
    terms = vector(nine, 5, (int64_t[]){1, 2, 4, -1, 16});
    OK(recurra_shortest_recurrence((const RecurraVector *[]){terms}, 1, NULL, &found));
    OK(recurra_recurrence_polynomial(found, &polynomial) || recurra_vector_words(polynomial, words, 2));
    assert(words[0] == 7 && words[1] == 1);
    recurra_vector_free(polynomial), recurra_recurrence_free(found), recurra_vector_free(terms),
        recurra_field_free(nine);
}

int main(void) {
    OK(recurra_field_new("QQ", NULL, &qq));
    groebner(), guessing(), systems(), residues();
    recurra_field_free(qq);
    return puts("finished") < 0;
}
