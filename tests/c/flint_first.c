// hnf/flint.h after FLINT's own headers, which then declare nothing on mpz_t.

#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>

#define HNF_KEEP_FLINT_NAMES
#include <hnf/flint.h>

#include "check.h"

int main(void) {
    fmpz_mat_t a, ours, theirs;
    fmpz_mat_init(a, 3, 3), fmpz_mat_init(ours, 3, 3), fmpz_mat_init(theirs, 3, 3);
    for (slong k = 0; k < 9; k++) {
        fmpz *entry = fmpz_mat_entry(a, k / 3, k % 3);
        fmpz_set_si(entry, k - 4);
        fmpz_pow_ui(entry, entry, (ulong)(31 + 16 * k));
    }
    fmpz_mat_hnf(theirs, a);
    CHECK(hnf_fmpz_mat_hnf(ours, a) == HNF_OK && fmpz_mat_equal(ours, theirs));
    hnf_matrix *copy = NULL;
    CHECK(!hnf_matrix_from_fmpz_mat(a, &copy) && !hnf_matrix_to_fmpz_mat(copy, ours) && fmpz_mat_equal(ours, a));
    return 0;
}
