// Times a plain loop of normal forms on one thread, from an array of 3 x 3 matrices to another.
//
//     loop COUNT
//
// It prints the best seconds for all of them.

#define _POSIX_C_SOURCE 200809L
#include <hnf.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 20, ENTRIES = 9 };

int main(int argc, char **argv) {
    const size_t count = argc == 2 ? (size_t)atol(argv[1]) : 0;
    int64_t *in = calloc(2 * ENTRIES * count, sizeof *in), *out = in + ENTRIES * count;
    if (count == 0 || in == NULL) return 1;
    for (size_t k = 0; k < ENTRIES * count; k++) in[k] = rand() % 64 - 32;
    double best = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        struct timespec start, end;
        clock_gettime(CLOCK_MONOTONIC, &start);
        for (size_t k = 0; k < count; k++) {
            hnf_matrix *a, *h;
            if (hnf_matrix_from_i64(3, 3, in + ENTRIES * k, &a) != HNF_OK || hnf_compute(a, NULL, &h) != HNF_OK ||
                hnf_matrix_to_i64(h, out + ENTRIES * k, ENTRIES) != HNF_OK)
                return 1;
            hnf_matrix_free(a), hnf_matrix_free(h);
        }
        clock_gettime(CLOCK_MONOTONIC, &end);
        const double seconds = (double)(end.tv_sec - start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec);
        if (seconds < best) best = seconds;
    }
    printf("%g\n", best);
    free(in);
    return 0;
}
