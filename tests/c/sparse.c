// A sparse matrix from C, far too large to be held densely: the incidence matrix of a cycle, with one
// more edge that counts twice.

#include "check.h"

enum { VERTICES = 200000, EDGES = VERTICES + 1 };

static size_t rows[2 * EDGES], cols[2 * EDGES];
static int64_t values[2 * EDGES];

int main(void) {
    for (size_t k = 0; k < 2 * EDGES; k++) {
        rows[k] = k / 2;
        cols[k] = (k / 2 + k % 2) % VERTICES;
        values[k] = k % 2 || k / 2 == VERTICES ? 1 : -1;
    }
    hnf_matrix *a = NULL, *invariants = NULL;
    CHECK(hnf_matrix_from_triplets(EDGES, VERTICES, 2 * EDGES, rows, cols, values, &a) == HNF_OK);
    CHECK(hnf_set_limit(HNF_LIMIT_MEMORY_BYTES, 100 << 20) == HNF_OK);

    size_t rank = 0;
    int64_t last = 0;
    CHECK(hnf_rank(a, NULL, NULL, 0, &rank) == HNF_OK && rank == VERTICES);
    CHECK(hnf_smith(a, NULL, &invariants) == HNF_OK && hnf_matrix_cols(invariants) == rank);
    CHECK(hnf_matrix_get_i64(invariants, 0, rank - 1, &last) == HNF_OK && last == 2);

    hnf_options *o = NULL;
    CHECK(hnf_options_new(&o) == HNF_OK);
    const uint32_t kinds[] = {HNF_KERNEL_NORMAL_FORM, HNF_KERNEL_CHEAPEST};
    for (size_t k = 0; k < 2; k++) {
        hnf_matrix *cycle = NULL, *boundary = NULL;
        CHECK(hnf_options_set_kernel_basis(o, kinds[k]) == HNF_OK && hnf_kernel(a, o, &cycle) == HNF_OK);
        CHECK(hnf_matrix_rows(cycle) == 1 && hnf_matrix_nonzeros(cycle) == VERTICES);
        CHECK(hnf_multiply(cycle, a, NULL, &boundary) == HNF_OK && hnf_matrix_nonzeros(boundary) == 0);
        hnf_matrix_free(boundary), hnf_matrix_free(cycle);
    }
    hnf_options_free(o), hnf_matrix_free(invariants), hnf_matrix_free(a);
    return 0;
}
