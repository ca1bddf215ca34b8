// What the C and C++ tests share.

#include <hnf.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition)                                                                                   \
    ((condition) ? (void)0                                                                                 \
                 : (fprintf(stderr, "%s:%d: %s fails (last error: %s)\n", __FILE__, __LINE__, #condition, \
                            hnf_last_error()),                                                             \
                    exit(1)))

static inline hnf_matrix *random_matrix(size_t rows, size_t cols, int bits, uint64_t state) {
    int64_t *entries = (int64_t *)malloc(rows * cols * sizeof *entries);
    for (size_t k = 0; k < rows * cols; k++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        entries[k] = (int64_t)state >> (64 - bits);
    }
    hnf_matrix *m = NULL;
    CHECK(hnf_matrix_from_i64(rows, cols, entries, &m) == HNF_OK);
    free(entries);
    return m;
}

static inline bool same(const hnf_matrix *a, const hnf_matrix *b) {
    bool equal = false;
    return hnf_matrix_equal(a, b, &equal) == HNF_OK && equal;
}
