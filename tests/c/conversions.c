// Matrices in and out in every way, and what a failure leaves behind.

#include <string.h>

#include "check.h"

static const char *const DECIMAL[] = {"0", "-9223372036854775808", "9223372036854775808", "-340282366920938463463374607431768211457"};

static bool says(const char *words) { return strstr(hnf_last_error(), words) != NULL; }

static void long_entries(void) {
    hnf_matrix *a, *b, *values;
    CHECK(hnf_matrix_from_decimal(2, 2, DECIMAL, &a) == HNF_OK);

    int64_t sizes[4];
    uint64_t limbs[5], top = UINT64_C(1) << 63;
    CHECK(hnf_matrix_limb_count(a) == 5 && hnf_matrix_to_limbs(a, sizes, 4, limbs, 4) == HNF_ERROR_OVERFLOW);
    CHECK(hnf_matrix_to_limbs(a, sizes, 4, limbs, 5) == HNF_OK);
    CHECK(!memcmp(sizes, (int64_t[]){0, -1, 1, -3}, sizeof sizes) && !memcmp(limbs, (uint64_t[]){top, top, 1, 0, 1}, sizeof limbs));
    CHECK(hnf_matrix_from_limbs(2, 2, sizes, limbs, 4, &b) == HNF_ERROR_ARGUMENT);
    CHECK(hnf_matrix_from_limbs(2, 2, sizes, limbs, 5, &b) == HNF_OK && same(a, b));
    hnf_matrix_free(b);

    char *strings[4];
    CHECK(hnf_matrix_to_decimal(a, strings, 4) == HNF_OK && hnf_matrix_zeros(2, 2, &b) == HNF_OK);
    for (size_t k = 4; k-- > 0;) {
        CHECK(!strcmp(strings[k], DECIMAL[k]) && hnf_matrix_set_decimal(b, k / 2, k % 2, strings[k]) == HNF_OK);
        hnf_string_free(strings[k]);
    }
    CHECK(same(a, b));
    CHECK(hnf_matrix_set_decimal(b, 0, 0, "1 2") == HNF_ERROR_PARSE && says("(0, 0)") && same(a, b));
    CHECK(hnf_matrix_set_limbs(b, 0, 1, -2, (uint64_t[]){top, 0}) == HNF_OK && same(a, b));
    hnf_matrix_free(b);

    size_t rows[3] = {7, 7, 7}, cols[3];
    int64_t words[4] = {7, 7, 7, 7};
    CHECK(hnf_matrix_to_i64(a, words, 4) == HNF_ERROR_OVERFLOW && says("(1, 0)") && words[0] == 7);
    CHECK(hnf_matrix_to_triplets(a, rows, cols, words, 3) == HNF_ERROR_OVERFLOW && rows[0] == 7 && words[0] == 7);
    CHECK(hnf_matrix_get_i64(a, 1, 0, words) == HNF_ERROR_OVERFLOW && words[0] == 7);
    CHECK(hnf_matrix_get_i64(a, 0, 1, words) == HNF_OK && words[0] == INT64_MIN);
    CHECK(hnf_matrix_nonzeros(a) == 3 && hnf_matrix_to_big_triplets(a, rows, cols, 3, &values) == HNF_OK);
    CHECK(hnf_matrix_from_big_triplets(2, 2, rows, cols, values, &b) == HNF_OK && same(a, b));
    hnf_matrix_free(values), hnf_matrix_free(b), hnf_matrix_free(a);
}

static void triplets(void) {
    size_t rows[] = {1, 0, 1, 0, 0}, cols[] = {2, 1, 2, 0, 0};
    int64_t values[] = {5, -1, 2, 3, -3}, words[6];
    hnf_matrix *a = NULL;
    CHECK(hnf_matrix_from_triplets(2, 2, 5, rows, cols, values, &a) == HNF_ERROR_ARGUMENT && says("triplet 0") && !a);
    CHECK(hnf_matrix_from_triplets(2, 3, 5, rows, cols, values, &a) == HNF_OK);
    CHECK(hnf_matrix_to_i64(a, words, 6) == HNF_OK && !memcmp(words, (int64_t[]){0, -1, 0, 0, 0, 7}, sizeof words));
    CHECK(hnf_matrix_nonzeros(a) == 2 && hnf_matrix_to_triplets(a, rows, cols, values, 2) == HNF_OK);
    CHECK(rows[0] == 0 && cols[0] == 1 && values[0] == -1 && rows[1] == 1 && cols[1] == 2 && values[1] == 7);
    hnf_matrix_free(a);
}

static void edges(void) {
    hnf_matrix *a = NULL, *h;
    int64_t word = 1;
    CHECK(hnf_matrix_from_i64(SIZE_MAX / 2 + 1, 2, &word, &a) == HNF_ERROR_LIMIT && !a);
    CHECK(hnf_matrix_parse("[[1 2]\n[3 x]]", 13, &a) == HNF_ERROR_PARSE && says("line 2, column 4") && !a);
    CHECK(hnf_matrix_from_i64(0, 3, NULL, &a) == HNF_OK && hnf_compute(a, NULL, &h) == HNF_OK);
    CHECK(hnf_matrix_rows(h) == 0 && hnf_matrix_cols(h) == 3 && hnf_matrix_to_i64(h, NULL, 0) == HNF_OK);
    hnf_matrix_free(h), hnf_matrix_free(a);
    // The length counts, not a final zero.
    CHECK(hnf_matrix_parse("[[-4]]]]]", 6, &a) == HNF_OK && hnf_matrix_get_i64(a, 0, 0, &word) == HNF_OK && word == -4);
    hnf_matrix_free(a);
}

int main(void) {
    CHECK(!strcmp(hnf_last_error(), ""));
    long_entries();
    triplets();
    edges();
    return 0;
}
