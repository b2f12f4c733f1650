/* Every C function, with good arguments and bad. */
#define _POSIX_C_SOURCE 200809L
#include <assert.h>
#include <pthread.h>
#include <recurra.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define OK(call) assert((call) == RECURRA_OK)
#define FAILS(call, status, cause) assert((call) == (status) && strstr(recurra_last_error(), cause))
#define WRONG(call, cause) FAILS(call, RECURRA_INPUT, cause)
#define LIST(...) ((const RecurraVector *[]){__VA_ARGS__})

static const char fibonacci[] = "{\"task\":\"sequence\",\"sequences\":[[1,1,2,3,5]],\"want\":[\"minimal_polynomial\"]}";
static const char golden[] = "{\"minimal_polynomial\":\"x^2 - x - 1\"}";
static RecurraField *gf11;

static RecurraVector *vector(size_t count, const int64_t *integers) {
    RecurraVector *made;
    OK(recurra_vector_from_integers(gf11, integers, count, &made));
    return made;
}

static void take_text(char *text, const char *expected) {
    assert(strstr(text, expected) == text);
    recurra_string_free(text);
}

static void take_basis(RecurraBasis *basis, size_t length, size_t dimension, const char *first) {
    char *text;
    assert(recurra_basis_length(basis) == length && recurra_basis_dimension(basis) == dimension);
    WRONG(recurra_basis_text(basis, length, &text), "no position");
    OK(recurra_basis_text(basis, 0, &text));
    take_text(text, first);
    recurra_basis_free(basis);
}

static void json(void) {
    char *response;
    OK(recurra_run(fibonacci, &response));
    take_text(response, golden);
    WRONG(recurra_run(NULL, &response), "request is a null pointer");
    take_text(response, "{\"error\":{\"kind\":\"input\"");
    WRONG(recurra_run("{\"task\":\"\xff\"}", &response), "not UTF-8 at byte 9");
    take_text(response, "{\"error\":{\"kind\":\"input\"");
    WRONG(recurra_run("{\"task\":\"a\\u0000b\"}", &response), "b");
    take_text(response, "{\"error\":{\"kind\":\"input\"");
    WRONG(recurra_run(fibonacci, NULL), "response is a null pointer");
    assert(!strcmp(recurra_last_error_kind(), "input"));
    assert(!strcmp(recurra_run_borrowed(fibonacci), golden));
    assert(strstr(recurra_run_borrowed(recurra_run_borrowed(NULL)), "\"input\""));
    recurra_string_free(NULL);
}

static void vectors(void) {
    RecurraField *field = gf11;
    RecurraVector *made;
    uint64_t words[2];
    char *text;
    WRONG(recurra_field_new("GF(15)", NULL, &field), "15");
    assert(!field);
    OK(recurra_field_new("GF(2^3)", "a^3+a^2+1", &field));
    WRONG(recurra_vector_from_words(field, (uint64_t[]){1, 8}, 2, &made), "digits");
    WRONG(recurra_vector_from_words(field, NULL, 2, &made), "words is a null pointer");
    WRONG(recurra_vector_from_words(field, words, SIZE_MAX, &made), "cannot hold");
    WRONG(recurra_vector_parse(field, (const char *[]){"a", NULL}, 2, &made), "elements[1]");
    OK(recurra_vector_parse(field, (const char *[]){"a^3", "6"}, 2, &made));
    recurra_field_free(field);
    WRONG(recurra_vector_words(made, words, 1), "needs 2");
    WRONG(recurra_vector_bits(made, words, 2), "no bits");
    OK(recurra_vector_words(made, words, 2));
    assert(words[0] == 5 && words[1] == 6);
    OK(recurra_vector_text(made, 1, &text));
    take_text(text, "a^2 + a");
    recurra_vector_free(made);

    OK(recurra_vector_from_bits((uint64_t[]){0x8000000000000001u, 0xff}, 67, &made));
    OK(recurra_vector_bits(made, words, 2));
    assert(recurra_vector_length(made) == 67 && words[0] == 0x8000000000000001u && words[1] == 7);
    recurra_vector_free(made);
}

static void take_recurrence(RecurraRecurrence *found) {
    RecurraVector *polynomial;
    uint64_t words[3];
    assert(recurra_recurrence_complexity(found) == 2 && recurra_recurrence_unique(found) &&
           !recurra_recurrence_surplus(found));
    OK(recurra_recurrence_polynomial(found, &polynomial));
    recurra_recurrence_free(found);
    OK(recurra_vector_words(polynomial, words, 3));
    assert(words[0] == 2 && words[1] == 8 && words[2] == 1);
    recurra_vector_free(polynomial);
}

static void sequences(void) {
    RecurraVector *terms = vector(4, (int64_t[]){3, 5, -2, 6});
    RecurraRecurrence *found;
    RecurraSynthesizer *synthesizer;
    RecurraBasis *basis;
    size_t profile[4];
    WRONG(recurra_shortest_recurrence(LIST(terms, NULL), 2, NULL, &found), "sequences[1]");
    WRONG(recurra_shortest_recurrence(NULL, 0, NULL, &found), "");
    OK(recurra_shortest_recurrence(LIST(terms), 1, NULL, &found));
    take_recurrence(found);
    OK(recurra_complexity_profile(terms, NULL, profile, 4));
    assert(!memcmp(profile, (size_t[]){1, 1, 2, 2}, sizeof profile));
    OK(recurra_synthesizer_new(gf11, &synthesizer));
    OK(recurra_synthesizer_push(synthesizer, terms));
    OK(recurra_synthesizer_recurrence(synthesizer, NULL, &found));
    take_recurrence(found);
    recurra_synthesizer_free(synthesizer);
    OK(recurra_annihilator(LIST(terms), 1, NULL, &basis));
    take_basis(basis, 3, 6, "x^2 + 8*x*z + 2*z^2");
    recurra_vector_free(terms);
}

static void ideals(void) {
    RecurraVector *powers = vector(9, (int64_t[]){1, 3, 9, 2, 6, 18, 4, 12, 36}), *point = vector(2, (int64_t[]){2, 3});
    RecurraVector *by_degree = vector(6, (int64_t[]){1, 3, 2, 9, 6, 4}), *values;
    RecurraRing *ring;
    RecurraBasis *basis;
    RecurraSakata *sakata;
    uint32_t exponents[4];
    uint64_t words[2];
    WRONG(recurra_ring_new(gf11, (const char *[]){"x", "x"}, 2, "lex", &ring), "twice");
    OK(recurra_ring_new(gf11, (const char *[]){"x", "y"}, 2, "grevlex", &ring));
    WRONG(recurra_array_relations(ring, (size_t[]){3, 4}, powers, false, NULL, &basis), "");
    OK(recurra_array_relations(ring, (size_t[]){3, 3}, powers, false, NULL, &basis));
    OK(recurra_basis_exponents(basis, 1, exponents, 4));
    assert(!memcmp(exponents, (uint32_t[]){1, 0, 0, 0}, sizeof exponents));
    OK(recurra_basis_coefficients(basis, 1, &values));
    OK(recurra_vector_words(values, words, 2));
    assert(words[0] == 1 && words[1] == 9);
    recurra_vector_free(values);
    OK(recurra_extend(basis, (size_t[]){3, 3}, powers, (uint64_t[]){1000001, 0, 3, 1000001}, 2, NULL, &values));
    OK(recurra_vector_words(values, words, 2));
    assert(words[0] == 2 && words[1] == 24 % 11);
    recurra_vector_free(values);
    take_basis(basis, 2, 1, "y + 8");
    OK(recurra_points_ideal(ring, LIST(point), 1, NULL, &basis));
    take_basis(basis, 2, 1, "y + 8");
    OK(recurra_sakata_new(ring, &sakata));
    recurra_ring_free(ring);
    OK(recurra_sakata_push(sakata, by_degree, NULL));
    OK(recurra_sakata_next_index(sakata, exponents, 2));
    assert(exponents[0] == 0 && exponents[1] == 3);
    OK(recurra_sakata_relations(sakata, NULL, &basis));
    take_basis(basis, 2, 1, "y + 8");
    recurra_sakata_free(sakata);
    recurra_vector_free(powers), recurra_vector_free(point), recurra_vector_free(by_degree);
}

static pthread_t caller;

static bool on_third_asking(void *asked) {
    assert(pthread_equal(pthread_self(), caller));
    return ++*(int *)asked >= 3;
}

static void cancel_on_progress(void *control, const char *stage, uint64_t done, uint64_t total) {
    assert(pthread_equal(pthread_self(), caller) && *stage && (!total || done <= total));
    recurra_control_cancel(control);
}

static void stopping(void) {
    enum { TERMS = 200000 };
    char *slow = malloc(2 * TERMS + 200), *end = slow, *response;
    const char *kept;
    int asked = 0;
    RecurraJob *job;
    RecurraControl *control = recurra_control_new();
    end += sprintf(
        end, "{\"task\":\"sequence\",\"field\":\"GF(2^61-1)\",\"algorithm\":\"berlekamp-massey\",\"sequences\":[[");
    for (int i = 0; i < TERMS; i++) *end++ = '0' + rand() % 10, *end++ = ',';
    strcpy(end, "1]]}");

    OK(recurra_control_set_threads(control, 2) || recurra_control_set_seed(control, 7));
    WRONG(recurra_control_set_seconds(control, -1), "seconds");
    WRONG(recurra_control_set_limit(control, "patience", 1), "unknown limit");
    OK(recurra_control_set_limit(control, "size", 4));
    FAILS(recurra_run_with(fibonacci, control, &response), RECURRA_LIMIT, "size");
    take_text(response, "{\"error\":{\"kind\":\"limit\"");
    OK(recurra_control_set_limit(control, "size", 2 * TERMS) || recurra_control_set_seconds(control, 0.05));
    FAILS(recurra_run_with(slow, control, &response), RECURRA_LIMIT, "time");
    recurra_string_free(response);
    OK(recurra_control_set_seconds(control, 0) || recurra_control_cancel_when(control, on_third_asking, &asked));
    FAILS(recurra_run_with(slow, control, &response), RECURRA_CANCELLED, "interrupted");
    recurra_string_free(response);
    assert(asked == 3);
    OK(recurra_control_cancel_when(control, NULL, NULL) || recurra_run_with(fibonacci, control, &response));
    take_text(response, golden);
    OK(recurra_control_on_progress(control, cancel_on_progress, control));
    FAILS(recurra_run_with(slow, control, &response), RECURRA_CANCELLED, "interrupted");
    recurra_string_free(response);
    recurra_control_free(control);

    OK(recurra_job_start(fibonacci, 0, &job) || recurra_job_wait(job, 1e300, &kept) || recurra_job_wait(job, 0, &kept));
    assert(!strcmp(kept, golden));
    recurra_job_free(job);
    OK(recurra_job_start(slow, 0, &job) || recurra_job_wait(job, 0.01, &kept));
    assert(!kept);
    recurra_job_free(job);
    OK(recurra_job_start(slow, 0.01, &job));
    do nanosleep(&(struct timespec){0, 500000000}, NULL);
    while (recurra_job_wait(job, 0, &kept) == RECURRA_OK && !kept);
    assert(strstr(kept, "cancelled"));
    recurra_job_free(job);
    free(slow);
}

int main(void) {
    caller = pthread_self();
    assert(strchr(recurra_version(), '.') && !*recurra_last_error());
    OK(recurra_field_new("GF(11)", NULL, &gf11));
    json(), vectors(), sequences(), ideals(), stopping();
    recurra_field_free(gf11);
    return puts("finished") < 0;
}
