// The replacements for NTL, FLINT and the legacy code, against the real libraries, in a program
// whose GMP has an allocator of its own.

#include <NTL/HNF.h>
#include <NTL/LLL.h>
#include <gmp.h>

#include <cstring>
#include <hnf/flint.h>
#include <hnf/legacy.hpp>

#include "check.h"

using NTL::mat_ZZ;

// Each block starts with a mark, so one that crosses from or to another allocator is caught.
static const char MARK[16] = "our own blocks.";
static long allocations;

static void *allocate(size_t size) {
    allocations++;
    return static_cast<char *>(std::memcpy(std::malloc(size + sizeof MARK), MARK, sizeof MARK)) + sizeof MARK;
}

static char *block(void *pointer) {
    char *start = static_cast<char *>(pointer) - sizeof MARK;
    CHECK(!std::memcmp(start, MARK, sizeof MARK));
    return start;
}

static void *reallocate(void *pointer, size_t, size_t size) {
    allocations++;
    return static_cast<char *>(std::realloc(block(pointer), size + sizeof MARK)) + sizeof MARK;
}

static void release(void *pointer, size_t) { std::free(block(pointer)); }

static mat_ZZ random_ntl(long rows, long cols, long bits) {
    mat_ZZ a(NTL::INIT_SIZE, rows, cols);
    for (long i = 0; i < rows; i++)
        for (NTL::ZZ &x : a[i]) x = NTL::RandomBits_ZZ(bits) - NTL::RandomBits_ZZ(bits);
    return a;
}

// NTL's own form of the columns, in the legacy convention. Parentheses keep the name from our macro.
static mat_ZZ reference(const mat_ZZ &a, const NTL::ZZ &multiple) {
    auto mirrored = [](const mat_ZZ &m) {
        mat_ZZ result(NTL::INIT_SIZE, m.NumCols(), m.NumRows());
        for (long i = 0; i < m.NumRows(); i++)
            for (long j = 0; j < m.NumCols(); j++) result[m.NumCols() - 1 - j][m.NumRows() - 1 - i] = m[i][j];
        return result;
    };
    mat_ZZ form;
    (NTL::HNF)(form, mirrored(a), multiple);
    return mirrored(form);
}

static void ntl_and_legacy(long n, long bits) {
    mat_ZZ a = random_ntl(n, n, bits), ours, theirs, h;
    NTL::ZZ det = NTL::determinant(a);
    CHECK(libhnf::to_ntl(libhnf::from_ntl(a)) == a && libhnf::to_ntl(libhnf::determinant(libhnf::from_ntl(a))) == det);
    mat_ZZ tall = a;
    tall.SetDims(n + 1, n);
    tall[n] = random_ntl(1, n, bits)[0];
    NTL::HNF(ours, tall, det);
    (NTL::HNF)(theirs, tall, det);
    CHECK(ours == theirs);

    theirs = reference(a, det);
    hnf(h, a);
    CHECK(h == theirs && (hnf_heuristic(ours, a), ours == theirs) && (hnfModD(ours, a, det), ours == theirs));

    NTL::vec_ZZ x, y;
    addRow(x, a, h, tall[n]);
    addRowWithoutCRT(y, a, h, tall[n]);
    hnf(ours, tall);
    CHECK(x == ours[n] && x == y);

    addColumn(h, h, tall[n]);
    mat_ZZ columns = NTL::transpose(a);
    columns.SetDims(n + 1, n);
    columns[n] = tall[n];
    CHECK(h == reference(NTL::transpose(columns), det));

    columns.SetDims(n - 1, n);
    hnf(h, NTL::transpose(columns));
    addColumn(h, h, NTL::transpose(a)[n - 1]);
    CHECK(h == theirs);
}

static void flint(slong rows, slong cols, long bits) {
    fmpz_mat_t a, ours, theirs, u;
    for (fmpz_mat_struct *m : {a, ours, theirs}) fmpz_mat_init(m, rows, cols);
    fmpz_mat_init(u, rows, rows);
    libhnf::matrix source = libhnf::from_ntl(random_ntl(rows, cols, bits));
    CHECK(hnf_matrix_to_fmpz_mat(source.get(), a) == HNF_OK);
    fmpz_mat_hnf_classical(theirs, a);
    CHECK(hnf_fmpz_mat_hnf(ours, a) == HNF_OK && fmpz_mat_equal(ours, theirs));
    fmpz_mat_zero(ours);
    fmpz_mat_hnf_transform(ours, u, a);
    CHECK(fmpz_mat_equal(ours, theirs) && (fmpz_mat_mul(ours, u, a), fmpz_mat_equal(ours, theirs)));
    fmpz_mat_hnf(a, a);
    CHECK(fmpz_mat_equal(a, theirs) && (rows == cols || hnf_fmpz_mat_hnf(u, a) == HNF_ERROR_SHAPE));
    for (fmpz_mat_struct *m : {a, ours, theirs, u}) fmpz_mat_clear(m);
}

static void gmp() {
    mpz_t x, y;
    mpz_inits(x, y, nullptr);
    mpz_set_str(x, "-123456789012345678901234567890123456789012345678901234567890", 10);
    libhnf::matrix a = libhnf::from_ntl(random_ntl(20, 20, 300));
    CHECK(!hnf_matrix_set_mpz(a.get(), 1, 2, x) && !hnf_matrix_get_mpz(a.get(), 1, 2, y) && !mpz_cmp(x, y));
    long before = allocations;
    CHECK(before > 0 && libhnf::compute(a).rows() == 20 && allocations == before);
    mpz_clears(x, y, nullptr);
}

int main() {
    mp_set_memory_functions(allocate, reallocate, release);
    gmp();
    for (long bits : {5, 62, 64, 200}) {
        ntl_and_legacy(3, bits);
        ntl_and_legacy(20, bits);
        flint(7, 7, bits);
        flint(8, 5, bits);
        flint(4, 9, bits);
    }
}
