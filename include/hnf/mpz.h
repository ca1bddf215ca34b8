// Matrices of GMP integers to and from hnf, for C99 and C++. Link with -lhnf -lgmp.
//
// This code runs in your program, on your GMP and its allocator. Only limbs cross to the library.

#ifndef HNF_MPZ_H
#define HNF_MPZ_H

#include <gmp.h>
#include <stdlib.h>

#include "../hnf.h"

// Sets one entry of `m` to `value`.
static inline hnf_status hnf_matrix_set_mpz(hnf_matrix *m, size_t row, size_t col, mpz_srcptr value) {
    if (mpz_fits_slong_p(value)) return hnf_matrix_set_i64(m, row, col, mpz_get_si(value));
    size_t count = (mpz_sizeinbase(value, 2) + 63) / 64;
    uint64_t *limbs = (uint64_t *)malloc(count * sizeof *limbs);
    if (!limbs) return HNF_ERROR_MEMORY;
    mpz_export(limbs, NULL, -1, sizeof *limbs, 0, 0, value);
    hnf_status status = hnf_matrix_set_limbs(m, row, col, mpz_sgn(value) * (int64_t)count, limbs);
    free(limbs);
    return status;
}

// Sets the initialised `value` to one entry of `m`.
static inline hnf_status hnf_matrix_get_mpz(const hnf_matrix *m, size_t row, size_t col, mpz_ptr value) {
    int64_t size;
    hnf_status status = hnf_matrix_get_size(m, row, col, &size);
    if (status != HNF_OK) return status;
    size_t count = (size_t)(size < 0 ? -size : size);
    uint64_t word = 0, *limbs = count <= 1 ? &word : (uint64_t *)malloc(count * sizeof *limbs);
    if (!limbs) return HNF_ERROR_MEMORY;
    status = hnf_matrix_get_limbs(m, row, col, limbs, count);
    if (status == HNF_OK) {
        mpz_import(value, count, -1, sizeof *limbs, 0, 0, limbs);
        if (size < 0) mpz_neg(value, value);
    }
    if (limbs != &word) free(limbs);
    return status;
}

#endif
