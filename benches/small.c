// Times one call on small matrices with 6-bit entries, ours against FLINT's, and checks the answers.
//
//     small PATH_TO_LIBFLINT SEED
//
// FLINT is loaded at run time, so that it can be the recent one inside python-flint.
// Each line of output is the size and the two times in seconds.

#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <hnf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MATRICES = 256, ROUNDS = 40, LARGEST = 16 };

// Room for an fmpz_mat_struct of any FLINT release.
typedef struct {
    void *fields[8];
} flint_matrix;

static void (*flint_init)(flint_matrix *, long, long);
static void (*flint_clear)(flint_matrix *);
static void *(*flint_entry)(const flint_matrix *, long, long);
static void (*flint_set)(void *, long);
static char *(*flint_string)(char *, int, const void *);
static void (*flint_hnf)(flint_matrix *, const flint_matrix *);

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "small: %s\n", what);
        exit(1);
    }
}

static void load(void *library, const char *name, void *function) {
    void *symbol = dlsym(library, name);
    require(symbol != NULL, name);
    memcpy(function, &symbol, sizeof symbol);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static void compare(long n, const hnf_matrix *a, const flint_matrix *b, flint_matrix *theirs) {
    hnf_matrix *ours;
    require(hnf_compute(a, NULL, &ours) == HNF_OK, "hnf_compute");
    flint_hnf(theirs, b);
    for (long k = 0; k < n * n; k++) {
        char expected[128], *found;
        require(hnf_matrix_get_decimal(ours, k / n, k % n, &found) == HNF_OK, "an entry");
        flint_string(expected, 10, flint_entry(theirs, k / n, k % n));
        require(strcmp(expected, found) == 0, "the answers differ");
        hnf_string_free(found);
    }
    hnf_matrix_free(ours);
}

static void measure(long n) {
    static hnf_matrix *a[MATRICES];
    static flint_matrix b[MATRICES];
    flint_matrix theirs;
    flint_init(&theirs, n, n);
    for (int m = 0; m < MATRICES; m++) {
        int64_t entries[LARGEST * LARGEST];
        flint_init(&b[m], n, n);
        for (long k = 0; k < n * n; k++) {
            entries[k] = rand() % 64 - 32;
            flint_set(flint_entry(&b[m], k / n, k % n), entries[k]);
        }
        require(hnf_matrix_from_i64(n, n, entries, &a[m]) == HNF_OK, "hnf_matrix_from_i64");
        compare(n, a[m], &b[m], &theirs);
    }
    // FLINT writes into a matrix that exists; our time includes making and freeing one.
    double best_ours = 1e9, best_theirs = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        for (int m = 0; m < MATRICES; m++) {
            hnf_matrix *h = NULL;
            hnf_compute(a[m], NULL, &h);
            hnf_matrix_free(h);
        }
        double middle = now();
        for (int m = 0; m < MATRICES; m++) flint_hnf(&theirs, &b[m]);
        double end = now();
        if (middle - start < best_ours) best_ours = middle - start;
        if (end - middle < best_theirs) best_theirs = end - middle;
    }
    printf("%ld %g %g\n", n, best_ours / MATRICES, best_theirs / MATRICES);
    for (int m = 0; m < MATRICES; m++) {
        hnf_matrix_free(a[m]);
        flint_clear(&b[m]);
    }
    flint_clear(&theirs);
}

int main(int argc, char **argv) {
    require(argc == 3, "usage: small PATH_TO_LIBFLINT SEED");
    void *flint = dlopen(argv[1], RTLD_NOW);
    require(flint != NULL, "FLINT cannot be loaded");
    load(flint, "fmpz_mat_init", &flint_init);
    load(flint, "fmpz_mat_clear", &flint_clear);
    load(flint, "fmpz_mat_entry", &flint_entry);
    load(flint, "fmpz_set_si", &flint_set);
    load(flint, "fmpz_get_str", &flint_string);
    load(flint, "fmpz_mat_hnf", &flint_hnf);
    srand((unsigned)atoi(argv[2]));
    for (long n = 4; n <= LARGEST; n *= 2) measure(n);
    return 0;
}
