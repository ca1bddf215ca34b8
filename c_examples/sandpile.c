// The sandpile group of the Petersen graph: the torsion of its Laplacian, which is given sparsely.

#include <hnf.h>
#include <inttypes.h>
#include <stdio.h>

enum { VERTICES = 10, EDGES = 15 };

int main(void) {
    size_t rows[4 * EDGES], cols[4 * EDGES], count = 0;
    int64_t values[4 * EDGES], orders[VERTICES];
    for (size_t k = 0; k < 5; k++) {
        const size_t edges[3][2] = {{k, (k + 1) % 5}, {k, k + 5}, {k + 5, (k + 2) % 5 + 5}};
        // Values for the same place are added, which sums the degrees.
        for (size_t entry = 0; entry < 3 * 4; entry++, count++) {
            rows[count] = edges[entry / 4][entry % 2];
            cols[count] = edges[entry / 4][entry / 2 % 2];
            values[count] = rows[count] == cols[count] ? 1 : -1;
        }
    }

    hnf_matrix *laplacian = NULL, *invariants = NULL;
    int failed = hnf_matrix_from_triplets(VERTICES, VERTICES, count, rows, cols, values, &laplacian) ||
                 hnf_smith(laplacian, NULL, &invariants) || hnf_matrix_to_i64(invariants, orders, VERTICES);
    if (failed) fprintf(stderr, "%s\n", hnf_last_error());
    for (size_t k = 0; !failed && k < hnf_matrix_cols(invariants); k++)
        if (orders[k] > 1) printf("Z/%" PRId64 "\n", orders[k]);
    hnf_matrix_free(invariants);
    hnf_matrix_free(laplacian);
    return failed;
}
