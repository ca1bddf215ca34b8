// Every kind of operation under a ladder of caps on the address space. Each run ends with the right answer
// or HNF_ERROR_MEMORY, and the next small call works.
//
//     ladder INPUT [STEP] [SCALE]     caps rise by STEP percent (60), and the input grows with SCALE (1)

#define _GNU_SOURCE
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

static hnf_matrix *a, *few, *q;
static char *text, *table, *edges;
static hnf_options *o;
static size_t scale = 1;

typedef hnf_status (*operation)(hnf_matrix **result);
static hnf_matrix *spare[4];

static hnf_status compute(hnf_matrix **r) { return hnf_compute(a, o, r); }
static hnf_status transform(hnf_matrix **r) { return hnf_compute_transform_inverse(a, o, spare, spare + 1, r); }
static hnf_status determinant(hnf_matrix **r) { return hnf_determinant(a, o, r); }
static hnf_status smith(hnf_matrix **r) { return hnf_smith(a, o, r); }
static hnf_status smith_transform(hnf_matrix **r) { return hnf_smith_transform(a, o, spare, spare + 1, r); }
static hnf_status kernel(hnf_matrix **r) { return hnf_kernel(a, o, r); }
static hnf_status modulo(hnf_matrix **r) { return hnf_kernel_modulo(a, q, o, r); }
static hnf_status image(hnf_matrix **r) { return hnf_compute_modulo(a, q, o, r); }
static hnf_status saturate(hnf_matrix **r) { return hnf_saturate(a, o, r); }
static hnf_status solve(hnf_matrix **r) { return hnf_solve(a, few, o, r, spare); }
static hnf_status rational(hnf_matrix **r) { return hnf_solve_rational(a, few, o, r, spare); }
static hnf_status intersect(hnf_matrix **r) { return hnf_intersect(a, few, o, r); }
static hnf_status dual(hnf_matrix **r) { return hnf_dual(a, o, r, spare); }
static hnf_status short_basis(hnf_matrix **r) { return hnf_short_basis(a, o, r); }
static hnf_status lll(hnf_matrix **r) { return hnf_lll_transform(a, o, spare, r); }
static hnf_status read_text(hnf_matrix **r) { return hnf_matrix_parse(text, strlen(text), r); }

static hnf_status multiply(hnf_matrix **r) {
    hnf_status status = hnf_matrix_transpose(a, spare);
    return status ? status : hnf_multiply(a, spare[0], o, r);
}

static hnf_status write_text(hnf_matrix **r) {
    char *written = NULL;
    hnf_status status = hnf_matrix_write(a, HNF_FORMAT_SMS, &written);
    if (!status) status = hnf_matrix_parse(written, strlen(written), r);
    hnf_string_free(written);
    return status;
}

static hnf_status homology(hnf_matrix **r) {
    const hnf_matrix *maps[] = {a};
    hnf_complex *c = NULL;
    hnf_group *g = NULL;
    hnf_status status = hnf_complex_new(maps, 1, o, &c);
    if (!status) status = hnf_homology(c, 0, &g);
    if (!status) status = hnf_group_generators(g, 0, 1, r);
    hnf_group_free(g), hnf_complex_free(c);
    return status;
}

static hnf_status cokernel(hnf_matrix **r) {
    hnf_group *g = NULL;
    hnf_status status = hnf_cokernel(a, o, &g);
    if (!status) status = hnf_group_invariants(g, r);
    hnf_group_free(g);
    return status;
}

static hnf_status read_table(hnf_matrix **r) { return hnf_matrix_parse(table, strlen(table), r); }

static hnf_status facets(hnf_matrix **r) {
    hnf_complex *c = NULL;
    hnf_group *g = NULL;
    hnf_status status = hnf_complex_read_facets(edges, strlen(edges), o, &c, NULL);
    if (!status) status = hnf_homology(c, 0, &g);
    if (!status) status = hnf_group_invariants(g, r);
    hnf_group_free(g), hnf_complex_free(c);
    return status;
}

static hnf_status form(hnf_matrix **r) {
    hnf_form *f = NULL;
    hnf_status status = hnf_form_new(few, o, &f);
    if (!status) status = hnf_add_row(f, a);
    if (!status) status = hnf_form_get(f, r);
    hnf_form_free(f);
    return status;
}

static void set_long(size_t i, size_t j, size_t limbs) {
    static uint64_t state = 1;
    uint64_t *words = malloc(limbs * sizeof *words);
    for (size_t k = 0; k < limbs; k++) words[k] = state = state * 6364136223846793005u + 1442695040888963407u;
    CHECK(!hnf_matrix_set_limbs(a, i, j, (int64_t)limbs, words));
    free(words);
}

static void make_sparse(size_t rows, size_t cols) { CHECK(!hnf_matrix_from_triplets(rows, cols, 0, NULL, NULL, NULL, &a)); }

static void make_long(void) {
    a = random_matrix(2, 2, 8, 1);
    for (size_t k = 0; k < 4; k++) set_long(k / 2, k % 2, 5000 * scale);
}

static void make_huge(void) {
    a = random_matrix(2, 2, 8, 1);
    for (size_t k = 0; k < 4; k++) set_long(k / 2, k % 2, 150000 * scale);
}

// Its entries are short, and those of its form ever longer.
static void make_growing(void) {
    const size_t n = 500 * scale;
    make_sparse(n, n + 1);
    for (size_t i = 0; i < n; i++) CHECK(!hnf_matrix_set_i64(a, i, i, 1)), set_long(i, i + 1, 16);
}

static void make_dense(void) { a = random_matrix(100 * scale + 2, 100 * scale, 8, 1); }
static void make_large(void) { a = random_matrix(500 * scale, 500 * scale, 8, 1); }

// The edges of a wheel.
static void make_wheel(void) {
    const size_t n = 40000 * scale;
    make_sparse(2 * n, n + 1);
    for (size_t i = 0; i < n; i++) {
        CHECK(!hnf_matrix_set_i64(a, i, i, 1) && !hnf_matrix_set_i64(a, i, n, -1));
        CHECK(!hnf_matrix_set_i64(a, n + i, i, 1) && !hnf_matrix_set_i64(a, n + i, (i + 1) % n, -1));
    }
}

// Few entries, and long lists of everything else.
static void make_wide(void) {
    const size_t n = 1500000 * scale;
    make_sparse(2, n);
    CHECK(!hnf_matrix_set_i64(a, 0, 0, 2) && (table = calloc(2 * n + 1, 1)) && (edges = calloc(n, 4)));
    for (size_t j = 0; j < n; j++) memcpy(table + 2 * j, j + 1 < n ? "1," : "1\n", 2);
    for (size_t j = 0; j < n / 4; j++) memcpy(edges + 4 * j, "1 2\n", 4);
}

#define NAMED(operation) {#operation, operation}
static const struct named {
    const char *name;
    operation run;
} operations[] = {NAMED(compute), NAMED(transform), NAMED(determinant), NAMED(smith), NAMED(smith_transform), NAMED(kernel),
                  NAMED(modulo), NAMED(image), NAMED(saturate), NAMED(solve), NAMED(rational), NAMED(intersect), NAMED(dual),
                  NAMED(short_basis), NAMED(read_text), NAMED(multiply), NAMED(write_text), NAMED(homology), NAMED(form),
                  NAMED(lll), NAMED(cokernel), NAMED(read_table), NAMED(facets)};

static const struct {
    const char *name;
    void (*make)(void);
    const char *operations;
} inputs[] = {
    {"long", make_long, " compute transform smith smith_transform modulo solve rational intersect dual short_basis homology lll "},
    {"huge", make_huge, " determinant multiply read_text write_text "},
    {"growing", make_growing, " compute smith saturate rational form "},
    {"dense", make_dense, " transform smith_transform kernel modulo solve rational intersect dual short_basis form lll "},
    {"large", make_large, " compute determinant smith saturate multiply read_text write_text homology "},
    {"sparse", make_wheel, " compute transform smith smith_transform image saturate intersect read_text write_text homology form "},
    {"wide", make_wide, " cokernel read_table facets "},
};

static uint64_t digest(const hnf_matrix *m) {
    size_t count = hnf_matrix_nonzeros(m), *places = calloc(2 * count + 1, sizeof *places);
    hnf_matrix *values;
    CHECK(!hnf_matrix_to_big_triplets(m, places, places + count, count, &values));
    size_t limb_count = hnf_matrix_limb_count(values);
    uint64_t *words = calloc(count + limb_count + 1, sizeof *words), sum = count;
    CHECK(!hnf_matrix_to_limbs(values, (int64_t *)words, count, words + count, limb_count));
    for (size_t k = 0; k < 2 * count; k++) sum = sum * 1000003 + places[k];
    for (size_t k = 0; k < count + limb_count; k++) sum = sum * 1000003 + words[k];
    return sum | 1;
}

static void cap(rlim_t room) {
    unsigned long pages;
    FILE *status = fopen("/proc/self/statm", "r");
    CHECK(status && fscanf(status, "%lu", &pages) == 1 && !fclose(status));
    rlim_t limit = room == RLIM_INFINITY ? room : pages * (rlim_t)sysconf(_SC_PAGESIZE) + room;
    CHECK(!setrlimit(RLIMIT_AS, &(struct rlimit){limit, RLIM_INFINITY}));
}

// The digest of the result with so much room, or 0 if that is too little.
static uint64_t in_child(const struct named *operation, rlim_t room) {
    int ends[2], ending;
    uint64_t found = 0;
    CHECK(!pipe(ends));
    if (fork() == 0) {
        hnf_matrix *result = NULL, *small = NULL;
        cap(room);
        hnf_status status = operation->run(&result);
        CHECK(status == HNF_OK || (status == HNF_ERROR_MEMORY && !result));
        for (size_t k = 0; k < 4; k++) hnf_matrix_free(spare[k]);
        CHECK(hnf_multiply(q, q, o, &small) == HNF_OK);
        cap(RLIM_INFINITY);
        found = status ? 0 : digest(result);
        _exit(write(ends[1], &found, sizeof found) != sizeof found);
    }
    if (wait(&ending) < 0 || ending != 0) {
        fprintf(stderr, "%s did not survive with %lu kB\n", operation->name, (unsigned long)(room >> 10));
        exit(1);
    }
    CHECK(read(ends[0], &found, sizeof found) == sizeof found && !close(ends[0]) && !close(ends[1]));
    return found;
}

// The lowest rung has room for the stack, and little else. One far above the rest lets the helpers in.
static size_t climb(const struct named *operation, size_t step) {
    const uint64_t expected = in_child(operation, RLIM_INFINITY);
    size_t refusals = 0;
    rlim_t room = 4 << 20;
    for (uint64_t found; (found = in_child(operation, room)) != expected; room += room * step / 100, refusals++) CHECK(!found);
    CHECK(expected && in_child(operation, 2 * room + (280 << 20)) == expected);
    printf("%s fits %lu MB\n", operation->name, (unsigned long)(room >> 20));
    fflush(stdout);
    return refusals;
}

int main(int argc, char **argv) {
    size_t k = 0, refusals = 0, step = argc > 2 ? strtoul(argv[2], NULL, 10) : 60;
    scale = argc > 3 ? strtoul(argv[3], NULL, 10) : 1;
    while (argc > 1 && k < sizeof inputs / sizeof *inputs && strcmp(argv[1], inputs[k].name)) k++;
    CHECK(argc > 1 && k < sizeof inputs / sizeof *inputs && step > 0 && scale > 0);
    inputs[k].make();

    hnf_matrix *selection;
    const int64_t values[] = {1, 2}, modulus = 360;
    CHECK(!hnf_matrix_from_triplets(2, hnf_matrix_rows(a), 2, (size_t[]){0, 1}, (size_t[]){0, 1}, values, &selection));
    CHECK(!hnf_options_new(&o) && !hnf_options_set_threads(o, 1) && !hnf_multiply(selection, a, o, &few));
    CHECK(!hnf_options_set_threads(o, 2) && !hnf_matrix_from_i64(1, 1, &modulus, &q) && !hnf_matrix_write(a, HNF_FORMAT_SMS, &text));
    for (const struct named *operation = operations; operation < operations + sizeof operations / sizeof *operations; operation++) {
        char word[32];
        snprintf(word, sizeof word, " %s ", operation->name);
        if (strstr(inputs[k].operations, word)) refusals += climb(operation, step);
    }
    return refusals == 0;
}
