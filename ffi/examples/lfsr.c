/* Recovers a shift register from 64 bits of its output. */
#include <recurra.h>
#include <stdio.h>

int main(void) {
    const uint64_t output = 0xcd215d8f9a42bb1fu;
    RecurraVector *bits = NULL, *polynomial = NULL;
    RecurraRecurrence *recurrence = NULL;
    uint64_t taps = 0;

    const bool failed = recurra_vector_from_bits(&output, 64, &bits) ||
                        recurra_shortest_recurrence((const RecurraVector *[]){bits}, 1, NULL, &recurrence) ||
                        recurra_recurrence_polynomial(recurrence, &polynomial) ||
                        recurra_vector_bits(polynomial, &taps, 1);
    if (failed) fprintf(stderr, "%s\n", recurra_last_error());
    else printf("length %zu, polynomial %#llx\n", recurra_recurrence_complexity(recurrence), (unsigned long long)taps);

    recurra_vector_free(polynomial);
    recurra_recurrence_free(recurrence);
    recurra_vector_free(bits);
    return failed;
}
