// hnf: exact Hermite normal forms of integer matrices, and the lattice operations built on them.
// MIT or Apache-2.0. Generated from src/ffi/c by cbindgen: do not edit.
//
// Errors. A function that returns hnf_status gives HNF_OK or a kind of failure, and hnf_last_error
// then tells the cause. A failed call writes no output and leaves every handle as it was. NULL is
// an error, except for options, for an array of length 0, in the free functions, and where a
// comment allows it. The library prints nothing and installs no signal handler.
//
// Ownership. Inputs are only read, and copied where they are kept. Outputs come last. Each handle
// or string that a call gives is new and is yours: release it with its hnf_*_free function, once.
//
// Conventions. By default the rows of a matrix are the vectors that generate its lattice, and its
// normal form is H = UA, upper triangular, with U unimodular. The convention in the options changes
// that for every function. In all four, pivots are positive and the entries reduced against a pivot
// lie in [0, pivot). Indices count from 0.
//
// Threads. Any function may be called from any thread, and in a child after fork. Many threads may
// read one handle at once (pass it as const); a call that changes a handle must have it to itself.
// Callbacks run on the calling thread, and must return: no exception, no longjmp, no fork. A thread
// is not cancelled inside a call: pthread_cancel acts once that has returned.
//
// Environment. HNF_THREADS sets the default number of threads, and HNF_SIMD (portable, avx2, avx512,
// neon) caps the vector kernels. Both are read once, and neither changes any result.

#ifndef HNF_H
#define HNF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// PARI has a function hnf_solve too, so ours links under another name. After PARI's header, hnf_solve
// remains PARI's, and ours is hnf_solve_integer alone.
#ifndef PARI_VERSION_CODE
#define hnf_solve hnf_solve_integer
#endif

// Rows or columns of a matrix. Default: 2^24.
#define HNF_LIMIT_DIMENSION 0

// Bits of one entry of the input. Default: 2^26.
#define HNF_LIMIT_ENTRY_BITS 1

// Bytes that text may grow to by decompression or by exponents. Default: 2^28.
#define HNF_LIMIT_EXPANDED_BYTES 2

// Bytes that one matrix or job may be estimated to need. Default: no limit besides what the system
// gives the process, which always applies.
#define HNF_LIMIT_MEMORY_BYTES 3

// Faces of a simplicial complex, in all dimensions together. Default: 2^24.
#define HNF_LIMIT_FACES 4

// For hnf_matrix_read: detect the format.
#define HNF_FORMAT_DETECT 0

// [[1 2]\n[3 4]]: NTL, fplll, and NumPy's print.
#define HNF_FORMAT_BRACKETS 1

// [[1, 2], [3, 4]]: JSON, GAP, Python.
#define HNF_FORMAT_JSON 2

// [1, 2; 3, 4]: PARI/GP.
#define HNF_FORMAT_PARI 3

// {{1, 2}, {3, 4}}.
#define HNF_FORMAT_MATHEMATICA 4

// Matrix(Integers(), 2, 2, [1, 2, 3, 4]).
#define HNF_FORMAT_MAGMA 5

// [1 2]\n[3 4], as Sage, Magma and GP print it.
#define HNF_FORMAT_SAGE 6

// array([[1, 2], [3, 4]]).
#define HNF_FORMAT_NUMPY 7

// A size line, then the rows.
#define HNF_FORMAT_4TI2 8

// The size and all entries on one line.
#define HNF_FORMAT_FLINT 9

// Cells between commas or, when read, semicolons or tabs.
#define HNF_FORMAT_CSV 10

// Rows of numbers between white space.
#define HNF_FORMAT_TABLE 11

// Matrix Market's coordinate format.
#define HNF_FORMAT_MATRIX_MARKET 12

// Matrix Market's array format.
#define HNF_FORMAT_MATRIX_MARKET_ARRAY 13

// The sparse format of LinBox and SpaSM.
#define HNF_FORMAT_SMS 14

// A pmatrix; when read, any matrix or array environment.
#define HNF_FORMAT_LATEX 15

// A table between bars.
#define HNF_FORMAT_MARKDOWN 16

// [1 2\n 3 4];: MATLAB, Octave, Julia.
#define HNF_FORMAT_MATLAB 17

// The generators of a cone, as Normaliz takes them; when read, any of its matrices.
#define HNF_FORMAT_NORMALIZ 18

// NumPy's binary format, of 64-bit integers. Only hnf_matrix_write_bytes writes it.
#define HNF_FORMAT_NPY 19

// H = UA, upper triangular, zero rows last: FLINT, Sage, Magma, Maple, Mathematica. The default.
#define HNF_ROW_UPPER 0

// H = AU, lower triangular, zero columns last: Micciancio and Warinschi.
#define HNF_COLUMN_LOWER 1

// H = AU, upper triangular, zero columns first: PARI, SymPy.
#define HNF_COLUMN_UPPER 2

// H = UA, lower triangular, zero rows first: NTL.
#define HNF_ROW_LOWER 3

// Chooses by the shape, the sparsity and the entries of the matrix. The default.
#define HNF_ALGORITHM_AUTO 0

// Extended-gcd elimination. Its numbers can grow exponentially: keep it for small matrices.
#define HNF_ALGORITHM_BASIC 1

// Elimination modulo the determinant, by Domich, Kannan and Trotter.
#define HNF_ALGORITHM_MODULO_DETERMINANT 2

// The linear-space algorithm of Micciancio and Warinschi.
#define HNF_ALGORITHM_LINEAR_SPACE 3

// Their heuristic algorithm, from the gcd of two determinants. Only its speed is heuristic.
#define HNF_ALGORITHM_HEURISTIC 4

// The fastest method with no vector longer than d times the longest generator, for rank d. The default.
#define HNF_BASIS_AUTO 0

// Li and Nguyen's HNF-based algorithm: that bound, and the longest Gram-Schmidt vector does not grow.
#define HNF_BASIS_LOOSE 1

// After Cai-Nerurkar and Micciancio-Goldwasser: size-reduced, and within sqrt(d) times.
#define HNF_BASIS_SIZE_REDUCED 2

// Li and Nguyen's Euclid-swaps: the same bound without a normal form.
#define HNF_BASIS_XGCD 3

// Li's B = CA. For n = d + 1 generators with entries up to M, C has at most n(1 + log2 n) nonzero
// entries, none above n^4 M^2. Further generators join one by one, and each can double their length.
#define HNF_BASIS_SPARSE_GENERATOR 4

// The same with a dense C and no entry above n^2 M.
#define HNF_BASIS_DENSE_GENERATOR 5

// Li's second method for further generators: the kernel of several augmentation vectors.
#define HNF_BASIS_AUGMENTATION 6

// Random compression to d + 1 generators, certified, and then the sparse generator.
#define HNF_BASIS_COMPRESSION 7

// hnf_kernel gives the Hermite normal form. The default.
#define HNF_KERNEL_NORMAL_FORM 0

// A size-reduced basis.
#define HNF_KERNEL_SIZE_REDUCED 1

// For n vectors of one entry each, up to M: at most n(1 + log2 n) nonzero entries, none above M^2.
#define HNF_KERNEL_SPARSE 2

// For such vectors: no entry above M.
#define HNF_KERNEL_BOUNDED 3

// Whichever basis is cheapest. For a sparse matrix it can be far smaller than the normal form.
#define HNF_KERNEL_CHEAPEST 4

// A chain complex. It keeps a copy of its options, of whose convention only rows or columns count, and
// hands them on to its groups. The first call for a homology group reduces it, for all degrees.
typedef struct hnf_complex hnf_complex;

// A matrix that grows by rows and columns, with its normal form. It keeps a copy of its options.
// New generators wait until the form is next asked for, or until there are about as many as
// coordinates, and are then merged in together; so any call on a form may take time or fail.
typedef struct hnf_form hnf_form;

// A finitely generated abelian group whose elements are vectors of Z^n: a sum of cyclic groups. It
// keeps a copy of its options, of whose convention only rows or columns count, and stays valid after
// what it came from is freed. It is made with its invariants; generators and coordinates are prepared
// by the first call that needs them.
typedef struct hnf_group hnf_group;

// A matrix of integers of any size. A lone integer, such as a determinant or a modulus, crosses as
// a 1 x 1 matrix, which these comments call a scalar. For fractions see hnf_matrix_from_fraction.
typedef struct hnf_matrix hnf_matrix;

// The settings of an operation. NULL means the defaults, everywhere.
typedef struct hnf_options hnf_options;

// The settings for reading a file. NULL means the defaults.
typedef struct hnf_reader hnf_reader;

// HNF_OK or the kind of failure. Later releases may add kinds.
typedef int32_t hnf_status;

// Receives a stage's nesting depth, description and duration. `stage` is valid during the call only.
typedef void (*hnf_trace_callback)(void *user, size_t depth, const char *stage, double seconds);

// Receives the running stage and the fraction of it that is done, or -1 if that is unknown. Returns 0
// to go on, and anything else to cancel. `stage` is valid during the call only.
typedef int32_t (*hnf_progress_callback)(void *user, const char *stage, double fraction);

// A function from one matrix to one matrix, such as hnf_compute, hnf_smith, hnf_determinant, hnf_kernel or hnf_lll.
typedef hnf_status (*hnf_operation)(const struct hnf_matrix *a,
                                    const struct hnf_options *o,
                                    struct hnf_matrix **out);

// Success.
#define HNF_OK 0

// A required pointer is NULL.
#define HNF_ERROR_NULL 1

// An index, enumeration or other argument has a value that is not allowed.
#define HNF_ERROR_ARGUMENT 2

// Text is not a matrix or not an integer.
#define HNF_ERROR_PARSE 3

// A value does not fit the type or the buffer asked for.
#define HNF_ERROR_OVERFLOW 4

// The shapes do not suit the operation or each other.
#define HNF_ERROR_SHAPE 5

// The job needs more memory than the process may use.
#define HNF_ERROR_MEMORY 6

// The input is beyond a limit; see hnf_set_limit.
#define HNF_ERROR_LIMIT 7

// The equations or conditions have no solution.
#define HNF_ERROR_NO_SOLUTION 8

// The progress callback asked to stop.
#define HNF_ERROR_CANCELLED 9

// A bug in the library. Please report it with the message.
#define HNF_ERROR_INTERNAL 10

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// This thread's last failure in words, or "" if it has had none. Never NULL.
// The library owns the text, which is valid until this thread's next failure.
const char *hnf_last_error(void);

// The library's version, such as "1.2.3". The library owns the text.
const char *hnf_version(void);

// Sets an HNF_LIMIT_* for all threads. Input beyond it fails with HNF_ERROR_LIMIT.
hnf_status hnf_set_limit(uint32_t limit, uint64_t value);

// The present value of an HNF_LIMIT_*.
hnf_status hnf_get_limit(uint32_t limit, uint64_t *value);

// A rows x cols matrix of zeros, stored sparsely, for the hnf_matrix_set_* functions to fill.
hnf_status hnf_matrix_zeros(size_t rows, size_t cols, struct hnf_matrix **out);

// A matrix from rows * cols machine words, row after row.
hnf_status hnf_matrix_from_i64(size_t rows,
                               size_t cols,
                               const int64_t *row_major,
                               struct hnf_matrix **out);

// A matrix from rows * cols strings, row after row. Each is an optional sign and decimal digits.
hnf_status hnf_matrix_from_decimal(size_t rows,
                                   size_t cols,
                                   const char *const *row_major,
                                   struct hnf_matrix **out);

// A matrix from signs and limbs. Entry k, counted row after row, has |sizes[k]| limbs of 64 bits,
// least significant first, and the sign of sizes[k]. The entries' limbs follow each other in
// `limbs`, which holds limb_count of them in all.
hnf_status hnf_matrix_from_limbs(size_t rows,
                                 size_t cols,
                                 const int64_t *sizes,
                                 const uint64_t *limbs,
                                 size_t limb_count,
                                 struct hnf_matrix **out);

// A sparse matrix with values[k] in row row_indices[k] and column col_indices[k], for k < count and
// in any order. Values given for the same place are added.
hnf_status hnf_matrix_from_triplets(size_t rows,
                                    size_t cols,
                                    size_t count,
                                    const size_t *row_indices,
                                    const size_t *col_indices,
                                    const int64_t *values,
                                    struct hnf_matrix **out);

// As hnf_matrix_from_triplets, with values of any size: the entries of `values`, row after row.
hnf_status hnf_matrix_from_big_triplets(size_t rows,
                                        size_t cols,
                                        const size_t *row_indices,
                                        const size_t *col_indices,
                                        const struct hnf_matrix *values,
                                        struct hnf_matrix **out);

// A copy.
hnf_status hnf_matrix_clone(const struct hnf_matrix *m, struct hnf_matrix **out);

// The transpose.
hnf_status hnf_matrix_transpose(const struct hnf_matrix *m, struct hnf_matrix **out);

// Releases a matrix.
void hnf_matrix_free(struct hnf_matrix *m);

// The number of rows; 0 for NULL.
size_t hnf_matrix_rows(const struct hnf_matrix *m);

// The number of columns; 0 for NULL.
size_t hnf_matrix_cols(const struct hnf_matrix *m);

// The number of nonzero entries; 0 for NULL.
size_t hnf_matrix_nonzeros(const struct hnf_matrix *m);

// The number of limbs that hnf_matrix_to_limbs writes; 0 for NULL.
size_t hnf_matrix_limb_count(const struct hnf_matrix *m);

// Whether two matrices have the same shape and entries.
hnf_status hnf_matrix_equal(const struct hnf_matrix *a, const struct hnf_matrix *b, bool *equal);

// Writes all entries, row after row, to an array with room for `capacity` of them.
// An entry that does not fit is HNF_ERROR_OVERFLOW, and nothing is written.
hnf_status hnf_matrix_to_i64(const struct hnf_matrix *m, int64_t *row_major, size_t capacity);

// Writes all entries as decimal strings, row after row, to an array with room for `capacity`
// pointers. Release each string with hnf_string_free.
hnf_status hnf_matrix_to_decimal(const struct hnf_matrix *m, char **row_major, size_t capacity);

// Writes all entries in the layout of hnf_matrix_from_limbs, without leading zero limbs. `sizes`
// needs room for rows * cols elements, and `limbs` for hnf_matrix_limb_count(m).
hnf_status hnf_matrix_to_limbs(const struct hnf_matrix *m,
                               int64_t *sizes,
                               size_t size_capacity,
                               uint64_t *limbs,
                               size_t limb_capacity);

// Writes the hnf_matrix_nonzeros(m) nonzero entries, row after row, to three arrays with room for
// `capacity` elements each. An entry that does not fit is HNF_ERROR_OVERFLOW.
hnf_status hnf_matrix_to_triplets(const struct hnf_matrix *m,
                                  size_t *row_indices,
                                  size_t *col_indices,
                                  int64_t *values,
                                  size_t capacity);

// As hnf_matrix_to_triplets, with the values of any size in a new matrix of one row.
hnf_status hnf_matrix_to_big_triplets(const struct hnf_matrix *m,
                                      size_t *row_indices,
                                      size_t *col_indices,
                                      size_t capacity,
                                      struct hnf_matrix **values);

// One entry as a machine word. If it does not fit, that is HNF_ERROR_OVERFLOW.
hnf_status hnf_matrix_get_i64(const struct hnf_matrix *m, size_t row, size_t col, int64_t *value);

// One entry as a decimal string. Release it with hnf_string_free.
hnf_status hnf_matrix_get_decimal(const struct hnf_matrix *m, size_t row, size_t col, char **value);

// The number of 64-bit limbs of one entry, with the entry's sign: 0 for zero.
hnf_status hnf_matrix_get_size(const struct hnf_matrix *m, size_t row, size_t col, int64_t *size);

// Writes the limbs of one entry's absolute value, least significant first, to an array with room
// for `capacity` of them. hnf_matrix_get_size gives their number and the sign.
hnf_status hnf_matrix_get_limbs(const struct hnf_matrix *m,
                                size_t row,
                                size_t col,
                                uint64_t *limbs,
                                size_t capacity);

// Sets one entry to a machine word.
hnf_status hnf_matrix_set_i64(struct hnf_matrix *m, size_t row, size_t col, int64_t value);

// Sets one entry to a string of an optional sign and decimal digits.
hnf_status hnf_matrix_set_decimal(struct hnf_matrix *m, size_t row, size_t col, const char *value);

// Sets one entry to the |size| limbs in `limbs`, least significant first, with the sign of `size`.
hnf_status hnf_matrix_set_limbs(struct hnf_matrix *m,
                                size_t row,
                                size_t col,
                                int64_t size,
                                const uint64_t *limbs);

// The matrix of fractions `numerators` / `denominator`, for a positive scalar `denominator`.
//
// These functions take such a matrix, and give fractions where the result has some: hnf_compute*,
// hnf_verify*, hnf_determinant, hnf_rank, hnf_multiply, hnf_inverse, hnf_echelon_form, hnf_kernel*,
// hnf_solve*, hnf_membership, hnf_reduce, hnf_equal, hnf_contains, hnf_index, hnf_sum, hnf_intersect*,
// hnf_quotient*, hnf_lll*, hnf_nearest_plane, hnf_gram_schmidt_profile and hnf_group_*. It can also be
// copied, transposed, compared and written as text. Elsewhere a fraction is HNF_ERROR_ARGUMENT; that
// includes moduli, transforms, and getting or setting entries.
hnf_status hnf_matrix_from_fraction(const struct hnf_matrix *numerators,
                                    const struct hnf_matrix *denominator,
                                    struct hnf_matrix **out);

// Any matrix as integer numerators and their least positive denominator, a scalar.
hnf_status hnf_matrix_to_fraction(const struct hnf_matrix *m,
                                  struct hnf_matrix **numerators,
                                  struct hnf_matrix **denominator);

// Reads a matrix from `length` bytes in any HNF_FORMAT_*, which it detects. The bytes need no final
// zero, and may be gzipped, in UTF-16, or a .npy, .npz, .mat or .xlsx file. A failure's message gives
// the line and the column. For fractions, and for one of several matrices, see hnf_reader_read.
hnf_status hnf_matrix_parse(const char *text,
                            size_t length,
                            struct hnf_matrix **out);

// As hnf_matrix_parse, in a given format or HNF_FORMAT_DETECT, and ignoring the first skip_lines
// lines and the first skip_columns columns of a table. Unless NULL, `found` gets the format, and
// `notes` a line for each title, comment or index that was skipped; release it with hnf_string_free.
hnf_status hnf_matrix_read(const char *text,
                           size_t length,
                           uint32_t format,
                           size_t skip_lines,
                           size_t skip_columns,
                           struct hnf_matrix **out,
                           uint32_t *found,
                           char **notes);

// The matrix in HNF_FORMAT_BRACKETS. Release the string with hnf_string_free.
hnf_status hnf_matrix_to_string(const struct hnf_matrix *m, char **out);

// The matrix in an HNF_FORMAT_*, without a final line break. Release it with hnf_string_free.
hnf_status hnf_matrix_write(const struct hnf_matrix *m, uint32_t format, char **out);

// The bytes of a file in any HNF_FORMAT_*, and their number. Unless it is NULL, the entries are divided by
// the positive scalar `denominator`. Release the bytes with hnf_string_free; a zero follows them.
hnf_status hnf_matrix_write_bytes(const struct hnf_matrix *m,
                                  const struct hnf_matrix *denominator,
                                  uint32_t format,
                                  char **out,
                                  size_t *length);

// Releases a string that this library made.
void hnf_string_free(char *s);

// New options with the defaults.
hnf_status hnf_options_new(struct hnf_options **out);

// A copy; of NULL, the defaults.
hnf_status hnf_options_clone(const struct hnf_options *o, struct hnf_options **out);

// Releases options.
void hnf_options_free(struct hnf_options *o);

// Sets the convention of all arguments and results: HNF_ROW_UPPER, HNF_COLUMN_LOWER,
// HNF_COLUMN_UPPER or HNF_ROW_LOWER.
hnf_status hnf_options_set_convention(struct hnf_options *o, uint32_t convention);

// Sets the HNF_ALGORITHM_* for the normal form. All give the same matrix.
hnf_status hnf_options_set_algorithm(struct hnf_options *o, uint32_t algorithm);

// Sets the HNF_BASIS_* method for short bases and generators.
hnf_status hnf_options_set_basis_method(struct hnf_options *o, uint32_t method);

// Sets what LLL-reduced means: the constant of Lovasz's condition and the bound on each |mu|, by default 0.99
// and 0.51. Unless 1/4 < delta < 1 and 1/2 <= eta < sqrt(delta), that is HNF_ERROR_ARGUMENT.
hnf_status hnf_options_set_lll(struct hnf_options *o,
                               double delta,
                               double eta);

// Unless 0, asks for short answers in place of canonical ones. Kernels, saturations, sums, intersections and
// duals get an LLL-reduced basis. Solutions, coefficients, transforms and cofactors are size-reduced against
// the reduced kernel. Other functions that give vectors return HNF_ERROR_ARGUMENT, except those of LLL itself.
// One that gives a number, a product or a truth value ignores it.
hnf_status hnf_options_set_reduced(struct hnf_options *o,
                                   int32_t reduced);

// Unless 0, hnf_lll, hnf_lll_transform and hnf_lll_gram use a transform of determinant +1, so that a
// right-handed basis stays right-handed.
hnf_status hnf_options_set_keep_orientation(struct hnf_options *o,
                                            int32_t keep);

// Sets the HNF_KERNEL_* kind of basis that hnf_kernel gives.
hnf_status hnf_options_set_kernel_basis(struct hnf_options *o, uint32_t kind);

// If `drop` is not 0, a normal form has no zero vectors. By default it has the shape of the input.
hnf_status hnf_options_set_drop_zero_vectors(struct hnf_options *o, int32_t drop);

// Limits the threads. 0, the default, means HNF_THREADS from the environment, or else one for each
// core.
hnf_status hnf_options_set_threads(struct hnf_options *o, size_t threads);

// Promises hnf_compute that the lattice has full rank and that its determinant divides the scalar
// `multiple`, which is copied. A scalar 0 withdraws the promise.
// THIS IS TRUSTED, and nothing else in the library is: after a false promise the result may be the
// form of a larger lattice.
hnf_status hnf_options_set_determinant_multiple(struct hnf_options *o,
                                                const struct hnf_matrix *multiple);

// Reports the methods used. When an operation ends, `trace` is called on the caller's thread for each
// stage, in starting order, with `user` as its first argument. NULL turns this off.
hnf_status hnf_options_set_trace(struct hnf_options *o,
                                 hnf_trace_callback trace,
                                 void *user);

// Calls `progress` on the caller's thread about ten times a second during long work, with `user` as
// its first argument. If it asks to stop, the operation fails with HNF_ERROR_CANCELLED within about
// a second. To cancel from another thread, let it return a flag. NULL turns this off.
hnf_status hnf_options_set_progress(struct hnf_options *o,
                                    hnf_progress_callback progress,
                                    void *user);

// The Hermite normal form of any matrix, in its shape unless the options drop the zero vectors.
hnf_status hnf_compute(const struct hnf_matrix *a,
                       const struct hnf_options *o,
                       struct hnf_matrix **h);

// The normal form H and a unimodular U with H = UA, or H = AU in a column convention.
// Where U is not unique, its entries are at most about as long as the largest minor of A. If the
// options drop the zero vectors of H, the matching vectors of U go too.
hnf_status hnf_compute_transform(const struct hnf_matrix *a,
                                 const struct hnf_options *o,
                                 struct hnf_matrix **h,
                                 struct hnf_matrix **u);

// The n x n normal form of L + qZ^n, where the vectors of `a` generate L and the scalar q is any
// positive integer. Nothing is trusted: q need not be related to the determinant. q may also be one
// row or column with a modulus for each coordinate, and 0 for none; the form has no zero vectors.
hnf_status hnf_compute_modulo(const struct hnf_matrix *a,
                              const struct hnf_matrix *q,
                              const struct hnf_options *o,
                              struct hnf_matrix **h);

// The H of hnf_compute_modulo, and a U with H = UA modulo q, or H = AU in a column convention. Unless a
// modulus is 0, the entries of U are from 0 to below the least common multiple of the moduli.
hnf_status hnf_compute_transform_modulo(const struct hnf_matrix *a,
                                        const struct hnf_matrix *q,
                                        const struct hnf_options *o,
                                        struct hnf_matrix **h,
                                        struct hnf_matrix **u);

// The results of hnf_compute_transform, and the inverse of U. If the options drop the zero vectors of H,
// that is the part of the inverse that takes the rest of H back to A.
hnf_status hnf_compute_transform_inverse(const struct hnf_matrix *a,
                                         const struct hnf_options *o,
                                         struct hnf_matrix **h,
                                         struct hnf_matrix **u,
                                         struct hnf_matrix **u_inverse);

// Whether `h` is the normal form of `a`, with or without its zero vectors. Unless `u` is NULL, also
// whether it is a unimodular transform for `h`; that takes a product and determinants in place of a
// normal form. A wrong `h` is no failure: `correct` is false, and `reason`, unless NULL, gets the
// fault in words ("" if there is none). Release it with hnf_string_free.
hnf_status hnf_verify(const struct hnf_matrix *a,
                      const struct hnf_matrix *h,
                      const struct hnf_matrix *u,
                      const struct hnf_options *o,
                      bool *correct,
                      char **reason);

// The determinant of a square matrix, as a scalar.
hnf_status hnf_determinant(const struct hnf_matrix *a,
                           const struct hnf_options *o,
                           struct hnf_matrix **determinant);

// The rank, and the coordinates in which the normal form has its pivots, in increasing order:
// columns in a row convention, rows in a column convention. `pivots` has room for `capacity` of
// them (the smaller dimension is enough); pass NULL and 0 for the rank alone, which on a sparse
// matrix can cost far less.
hnf_status hnf_rank(const struct hnf_matrix *a,
                    const struct hnf_options *o,
                    size_t *pivots,
                    size_t capacity,
                    size_t *rank);

// The product AB. The convention plays no part.
hnf_status hnf_multiply(const struct hnf_matrix *a,
                        const struct hnf_matrix *b,
                        const struct hnf_options *o,
                        struct hnf_matrix **product);

// A rational X with XA = B, or AX = B in a column convention, as numerators and their least
// positive denominator, a scalar. A may have any shape and rank. If there is no X, that is
// HNF_ERROR_NO_SOLUTION.
hnf_status hnf_solve_rational(const struct hnf_matrix *a,
                              const struct hnf_matrix *b,
                              const struct hnf_options *o,
                              struct hnf_matrix **numerators,
                              struct hnf_matrix **denominator);

// The inverse over Q, as numerators and their least positive denominator, a scalar. A singular
// matrix is HNF_ERROR_NO_SOLUTION.
hnf_status hnf_inverse(const struct hnf_matrix *a,
                       const struct hnf_options *o,
                       struct hnf_matrix **numerators,
                       struct hnf_matrix **denominator);

// The reduced echelon form over Q, as numerators and their least positive denominator, a scalar. It
// has the pivots and the shape of the Hermite form in the same convention.
hnf_status hnf_echelon_form(const struct hnf_matrix *a,
                            const struct hnf_options *o,
                            struct hnf_matrix **numerators,
                            struct hnf_matrix **denominator);

// A reader that detects the format, skips nothing, and refuses decimals and files of several matrices.
hnf_status hnf_reader_new(struct hnf_reader **out);

// Releases a reader.
void hnf_reader_free(struct hnf_reader *r);

// Names an HNF_FORMAT_*, which settles a text that could be read in two ways.
hnf_status hnf_reader_set_format(struct hnf_reader *r, uint32_t format);

// Ignores the first lines, and the first columns of a table.
hnf_status hnf_reader_set_skip(struct hnf_reader *r, size_t skip_lines, size_t skip_columns);

// If nonzero, decimals such as 0.5 and 3.1416e+05 are taken to be exact, though they may have been rounded.
hnf_status hnf_reader_set_rational(struct hnf_reader *r,
                                   int32_t rational);

// Gives the name of the file. It counts only where a size could be a row as well: there the extensions
// of 4ti2 and of Normaliz settle it.
hnf_status hnf_reader_set_file_name(struct hnf_reader *r,
                                    const char *name);

// Takes one of several matrices or lists of facets: the one with this name, or else with this number, from 1. "" takes none.
hnf_status hnf_reader_set_select(struct hnf_reader *r,
                                 const char *selection);

// Reads a matrix of fractions from `length` bytes, as its numerators and a scalar: their least common
// denominator. If `denominator` is NULL, fractions are refused. `found` and `notes` are as for
// hnf_matrix_read.
hnf_status hnf_reader_read(const struct hnf_reader *r,
                           const char *text,
                           size_t length,
                           struct hnf_matrix **numerators,
                           struct hnf_matrix **denominator,
                           uint32_t *found,
                           char **notes);

// The nonzero invariant factors as a 1 x rank matrix, each dividing the next.
hnf_status hnf_smith(const struct hnf_matrix *a,
                     const struct hnf_options *o,
                     struct hnf_matrix **invariants);

// The Smith form S = UAV, with U and V unimodular and their entries at most a few times as long as
// the largest minor of A. S has the shape of A and the invariant factors at the start of its
// diagonal, in every convention.
hnf_status hnf_smith_transform(const struct hnf_matrix *a,
                               const struct hnf_options *o,
                               struct hnf_matrix **s,
                               struct hnf_matrix **u,
                               struct hnf_matrix **v);

// The results of hnf_smith_transform, and the inverses of U and V.
hnf_status hnf_smith_transform_inverse(const struct hnf_matrix *a,
                                       const struct hnf_options *o,
                                       struct hnf_matrix **s,
                                       struct hnf_matrix **u,
                                       struct hnf_matrix **v,
                                       struct hnf_matrix **u_inverse,
                                       struct hnf_matrix **v_inverse);

// A basis of all integer x with xA = 0, or Ax = 0 in a column convention. It is in normal form
// unless the options ask for another HNF_KERNEL_* kind.
hnf_status hnf_kernel(const struct hnf_matrix *a,
                      const struct hnf_options *o,
                      struct hnf_matrix **basis);

// The normal form of all x with xA = 0 modulo the positive scalar q (Ax in a column convention): a
// lattice of full rank. The image modulo q is hnf_compute_modulo. q may also be one row or column
// with a modulus for each entry of xA, and 0 for none.
hnf_status hnf_kernel_modulo(const struct hnf_matrix *a,
                             const struct hnf_matrix *q,
                             const struct hnf_options *o,
                             struct hnf_matrix **basis);

// The normal form of all integer points in the span of the vectors.
hnf_status hnf_saturate(const struct hnf_matrix *a,
                        const struct hnf_options *o,
                        struct hnf_matrix **basis);

// The index of the lattice in its saturation, as a scalar.
hnf_status hnf_saturation_index(const struct hnf_matrix *a,
                                const struct hnf_options *o,
                                struct hnf_matrix **index);

// Whether each of `vectors` is in the lattice of `a`, in an array with room for `capacity`
// answers. Unless NULL, `coefficients` gets an X that writes each member in the vectors of `a`
// (XA, or AX in a column convention), with zeros for the others.
hnf_status hnf_membership(const struct hnf_matrix *a,
                          const struct hnf_matrix *vectors,
                          const struct hnf_options *o,
                          bool *members,
                          size_t capacity,
                          struct hnf_matrix **coefficients);

// The canonical representative of each of `vectors` modulo the lattice of `a`: the one whose pivot
// coordinates lie in [0, pivot).
hnf_status hnf_reduce(const struct hnf_matrix *a,
                      const struct hnf_matrix *vectors,
                      const struct hnf_options *o,
                      struct hnf_matrix **representatives);

// All integer X with XA = B, or AX = B in a column convention: `particular` has the canonical
// solution for each vector of `b`, and any vector of the lattice `kernel` may be added. If there
// is none, that is HNF_ERROR_NO_SOLUTION. The macro hnf_solve is its usual name.
hnf_status hnf_solve_integer(const struct hnf_matrix *a,
                             const struct hnf_matrix *b,
                             const struct hnf_options *o,
                             struct hnf_matrix **particular,
                             struct hnf_matrix **kernel);

// As hnf_solve, modulo the positive scalar q, or with a modulus for each equation as in
// hnf_kernel_modulo.
hnf_status hnf_solve_modulo(const struct hnf_matrix *a,
                            const struct hnf_matrix *b,
                            const struct hnf_matrix *q,
                            const struct hnf_options *o,
                            struct hnf_matrix **particular,
                            struct hnf_matrix **kernel);

// Whether `a` and `b` generate the same lattice.
hnf_status hnf_equal(const struct hnf_matrix *a,
                     const struct hnf_matrix *b,
                     const struct hnf_options *o,
                     bool *equal);

// Whether the lattice of `a` contains that of `b`.
hnf_status hnf_contains(const struct hnf_matrix *a,
                        const struct hnf_matrix *b,
                        const struct hnf_options *o,
                        bool *contains);

// The index of the lattice of `b` in that of `a`, as a scalar; 0 if it is infinite. If `b` is no
// sublattice, that is HNF_ERROR_ARGUMENT.
hnf_status hnf_index(const struct hnf_matrix *a,
                     const struct hnf_matrix *b,
                     const struct hnf_options *o,
                     struct hnf_matrix **index);

// The normal form of the lattice that `a` and `b` generate together.
hnf_status hnf_sum(const struct hnf_matrix *a,
                   const struct hnf_matrix *b,
                   const struct hnf_options *o,
                   struct hnf_matrix **basis);

// The normal form of the intersection of two lattices.
hnf_status hnf_intersect(const struct hnf_matrix *a,
                         const struct hnf_matrix *b,
                         const struct hnf_options *o,
                         struct hnf_matrix **basis);

// The lattice of `a` modulo its sublattice `b`, as a sum of cyclic groups. `invariants` is one
// row: the orders above 1, each dividing the next, and then 0 for each copy of Z. `generators` has
// a vector for each. hnf_quotient_group also gives coordinates.
hnf_status hnf_quotient(const struct hnf_matrix *a,
                        const struct hnf_matrix *b,
                        const struct hnf_options *o,
                        struct hnf_matrix **invariants,
                        struct hnf_matrix **generators);

// The normal form of the vectors of the lattice of `a` in the rational span of `span`.
hnf_status hnf_intersect_span(const struct hnf_matrix *a,
                              const struct hnf_matrix *span,
                              const struct hnf_options *o,
                              struct hnf_matrix **basis);

// The normal form of the vectors of the lattice of `a` that are orthogonal to every vector of
// `equations`.
hnf_status hnf_intersect_equations(const struct hnf_matrix *a,
                                   const struct hnf_matrix *equations,
                                   const struct hnf_options *o,
                                   struct hnf_matrix **basis);

// The dual lattice within the span: `basis`, which is in normal form, over the least positive
// scalar `denominator`.
hnf_status hnf_dual(const struct hnf_matrix *a,
                    const struct hnf_options *o,
                    struct hnf_matrix **basis,
                    struct hnf_matrix **denominator);

// The determinant of the Gram matrix of any basis of the lattice, as a scalar.
hnf_status hnf_squared_covolume(const struct hnf_matrix *a,
                                const struct hnf_options *o,
                                struct hnf_matrix **volume);

// A basis of the lattice in which to search for the secret s of b = As + e modulo the scalar q.
// `a` has a row for each of m samples, and `b` is one row or column. A row (v, l) of `perfect`
// says <v, s> = l, and a row (v, l, k) of `modular` says so modulo k; either may be NULL. The
// basis vectors are rows of m + n + 1 entries, and (-e, s, -1) is in their lattice. A column
// convention transposes `a`, the hints and the result. Contradictory hints are
// HNF_ERROR_NO_SOLUTION.
hnf_status hnf_lwe_lattice(const struct hnf_matrix *a,
                           const struct hnf_matrix *b,
                           const struct hnf_matrix *q,
                           const struct hnf_matrix *perfect,
                           const struct hnf_matrix *modular,
                           const struct hnf_options *o,
                           struct hnf_matrix **basis);

// The form of `a`, which may be empty. A 0 x 0 form takes its size from what is first added.
hnf_status hnf_form_new(const struct hnf_matrix *a,
                        const struct hnf_options *o,
                        struct hnf_form **out);

// A form that forgets its generators, so that its memory does not grow with their number. It has no
// zero vectors, and can neither gain coordinates nor give coefficients.
hnf_status hnf_form_new_streaming(const struct hnf_matrix *a,
                                  const struct hnf_options *o,
                                  struct hnf_form **out);

// An independent copy.
hnf_status hnf_form_clone(const struct hnf_form *f, struct hnf_form **out);

// Releases a form.
void hnf_form_free(struct hnf_form *f);

// Replaces the form's threads and callbacks by those of `o`. Its other settings stay.
hnf_status hnf_form_set_execution(struct hnf_form *f, const struct hnf_options *o);

// Appends one or more rows to the matrix.
hnf_status hnf_add_row(struct hnf_form *f, const struct hnf_matrix *rows);

// Appends one or more columns to the matrix.
hnf_status hnf_add_column(struct hnf_form *f, const struct hnf_matrix *columns);

// Appends vectors, which are rows or columns by the convention, and tells whether the lattice grew.
// They cannot wait, so this is slower than hnf_add_row while the rank still grows.
hnf_status hnf_add_generator(struct hnf_form *f, const struct hnf_matrix *vectors, bool *grew);

// The normal form of the matrix so far.
hnf_status hnf_form_get(const struct hnf_form *f, struct hnf_matrix **h);

// The matrix so far. A streaming form gives its normal form, which generates the same lattice.
hnf_status hnf_form_matrix(const struct hnf_form *f, struct hnf_matrix **a);

// As hnf_rank.
hnf_status hnf_form_rank(const struct hnf_form *f, size_t *pivots, size_t capacity, size_t *rank);

// The index of the lattice in Z^n, as a scalar: the product of the pivots, or 0 if the rank is
// below n.
hnf_status hnf_form_determinant(const struct hnf_form *f, struct hnf_matrix **determinant);

// As hnf_membership. The first call for coefficients prepares a solver, which later ones reuse.
hnf_status hnf_form_membership(const struct hnf_form *f,
                               const struct hnf_matrix *vectors,
                               bool *members,
                               size_t capacity,
                               struct hnf_matrix **coefficients);

// As hnf_reduce.
hnf_status hnf_form_reduce(const struct hnf_form *f,
                           const struct hnf_matrix *vectors,
                           struct hnf_matrix **representatives);

// A basis that is about as short as the generators, by the options' HNF_BASIS_* method. By default
// no vector is longer than the rank times the longest generator. The order of the vectors matters
// in this and the following functions, so of a convention only rows or columns count.
hnf_status hnf_short_basis(const struct hnf_matrix *a,
                           const struct hnf_options *o,
                           struct hnf_matrix **basis);

// The result of hnf_short_basis, and a unimodular U that takes `a` to it, followed by zero
// vectors.
hnf_status hnf_short_basis_transform(const struct hnf_matrix *a,
                                     const struct hnf_options *o,
                                     struct hnf_matrix **basis,
                                     struct hnf_matrix **u);

// A matrix C such that CA, or AC in a column convention, is a basis. The default method here is
// HNF_BASIS_SPARSE_GENERATOR.
hnf_status hnf_basis_generator(const struct hnf_matrix *a,
                               const struct hnf_options *o,
                               struct hnf_matrix **c);

// A basis of the saturation, with no vector longer than the rank times the longest generator.
hnf_status hnf_short_saturation(const struct hnf_matrix *a,
                                const struct hnf_options *o,
                                struct hnf_matrix **basis);

// A short basis of the lattice of `a` that starts with the vectors of `primitive`. If those are
// outside the lattice, dependent, or not primitive in it, that is HNF_ERROR_ARGUMENT.
hnf_status hnf_extend_basis(const struct hnf_matrix *a,
                            const struct hnf_matrix *primitive,
                            const struct hnf_options *o,
                            struct hnf_matrix **basis);

// For a positive semi-definite symmetric P, a unimodular U such that U P U^T (in a column
// convention U^T P U) is zero but for the positive definite Q in its last rows and columns. Any
// other square matrix is HNF_ERROR_ARGUMENT.
hnf_status hnf_split_quadratic_form(const struct hnf_matrix *p,
                                    const struct hnf_options *o,
                                    struct hnf_matrix **u,
                                    struct hnf_matrix **q);

// A triangular basis of the lattice of a nonsingular matrix, in the convention's shape, with a
// positive diagonal and entries from 0 to |det A|. It is not reduced, and so not unique.
hnf_status hnf_triangularize(const struct hnf_matrix *a,
                             const struct hnf_options *o,
                             struct hnf_matrix **basis);

// Integral Gram-Schmidt: the lower triangular matrix (upper in a column convention) with the
// entries d_j mu_ij, where d_j is the Gram determinant of the independent vectors up to j. The
// diagonal holds d_i, or 0 for a vector that depends on those before it.
hnf_status hnf_gram_schmidt(const struct hnf_matrix *a,
                            const struct hnf_options *o,
                            struct hnf_matrix **lambda);

// The vectors with all |mu_ij| at most 1/2, by subtracting earlier ones from later ones.
hnf_status hnf_size_reduce(const struct hnf_matrix *a,
                           const struct hnf_options *o,
                           struct hnf_matrix **reduced);

// A shortest basis of a lattice of rank at most 2.
hnf_status hnf_lagrange_reduce(const struct hnf_matrix *a,
                               const struct hnf_options *o,
                               struct hnf_matrix **basis);

// The gcd of one row or column, as a scalar, and cofactors of its shape that give it. No cofactor
// exceeds the largest entry M, and at most 1 + log2 M are nonzero.
hnf_status hnf_vector_gcd(const struct hnf_matrix *v,
                          const struct hnf_options *o,
                          struct hnf_matrix **gcd,
                          struct hnf_matrix **cofactors);

// For n vectors of rank n - 1 with n - 1 entries, one more coordinate for each such that their
// lattice contains the last unit vector. No entry exceeds n^2 times the largest of A.
hnf_status hnf_augmentation_vector(const struct hnf_matrix *a,
                                   const struct hnf_options *o,
                                   struct hnf_matrix **v);

// The rank, and the rows and columns of a nonsingular submatrix of that size, in increasing order.
// Both arrays have room for `capacity` indices; the smaller dimension is enough.
hnf_status hnf_nonsingular_minor(const struct hnf_matrix *a,
                                 const struct hnf_options *o,
                                 size_t *rows,
                                 size_t *cols,
                                 size_t capacity,
                                 size_t *rank);

// An LLL-reduced basis of the lattice of any generators, with the delta and eta of the options. That it is
// reduced is proven. In this and the following functions, of a convention only rows or columns count.
hnf_status hnf_lll(const struct hnf_matrix *a,
                   const struct hnf_options *o,
                   struct hnf_matrix **basis);

// The result of hnf_lll, and a square unimodular U that takes `a` to it, followed by zero vectors.
hnf_status hnf_lll_transform(const struct hnf_matrix *a,
                             const struct hnf_options *o,
                             struct hnf_matrix **basis,
                             struct hnf_matrix **u);

// LLL for vectors that are given by their Gram matrix G. Gives that of a reduced basis, Q, and a unimodular U
// such that U G U^T (U^T G U in a column convention) is Q followed by zero rows and columns. Unless G is
// symmetric and positive semi-definite, that is HNF_ERROR_ARGUMENT.
hnf_status hnf_lll_gram(const struct hnf_matrix *gram,
                        const struct hnf_options *o,
                        struct hnf_matrix **q,
                        struct hnf_matrix **u);

// Whether the vectors of `basis`, apart from zero ones, are LLL-reduced for the delta and eta of the options.
// `correct` and `reason` are as in hnf_verify.
hnf_status hnf_verify_lll(const struct hnf_matrix *basis,
                          const struct hnf_options *o,
                          bool *correct,
                          char **reason);

// Babai's nearest plane, exactly: for each of `targets` a lattice vector near to it, and its coefficients in
// `basis`. That is taken as it is, so reduce it first. If it is dependent, that is HNF_ERROR_ARGUMENT.
hnf_status hnf_nearest_plane(const struct hnf_matrix *basis,
                             const struct hnf_matrix *targets,
                             const struct hnf_options *o,
                             struct hnf_matrix **vectors,
                             struct hnf_matrix **coefficients);

// Writes the Gram-Schmidt profile to an array with room for `capacity` values: for each vector, the base-2
// logarithm of the length of its Gram-Schmidt vector, right to 1e-9. That is -INFINITY for a vector that depends
// on those before it. With too little room that is HNF_ERROR_OVERFLOW, and nothing is written.
hnf_status hnf_gram_schmidt_profile(const struct hnf_matrix *a,
                                    const struct hnf_options *o,
                                    double *profile,
                                    size_t capacity);

// Z^n modulo the lattice of `a`.
hnf_status hnf_cokernel(const struct hnf_matrix *a,
                        const struct hnf_options *o,
                        struct hnf_group **out);

// The lattice of `a` modulo that of `b`. If `b` is no sublattice, that is HNF_ERROR_ARGUMENT.
hnf_status hnf_quotient_group(const struct hnf_matrix *a,
                              const struct hnf_matrix *b,
                              const struct hnf_options *o,
                              struct hnf_group **out);

// A copy, with the same generators. It costs nothing, since the two share their work.
hnf_status hnf_group_clone(const struct hnf_group *g, struct hnf_group **out);

// Releases a group.
void hnf_group_free(struct hnf_group *g);

// Replaces the group's threads and callbacks by those of `o`. Its other settings stay.
hnf_status hnf_group_set_execution(struct hnf_group *g, const struct hnf_options *o);

// One row, as in hnf_quotient: the orders above 1, each dividing the next, then 0 for each copy of Z.
hnf_status hnf_group_invariants(const struct hnf_group *g,
                                struct hnf_matrix **invariants);

// The number of elements, as a scalar; 0 if it is infinite.
hnf_status hnf_group_order(const struct hnf_group *g, struct hnf_matrix **order);

// The generators that belong to the invariants first .. first + count - 1.
hnf_status hnf_group_generators(const struct hnf_group *g,
                                size_t first,
                                size_t count,
                                struct hnf_matrix **generators);

// For each vector its coefficients in the generators, in [0, order) where the order is finite. A
// vector outside the group, such as a chain that is no cycle, is HNF_ERROR_NO_SOLUTION.
hnf_status hnf_group_coordinates(const struct hnf_group *g,
                                 const struct hnf_matrix *vectors,
                                 struct hnf_matrix **coordinates);

// One row with the order of each vector in the group, or 0 if it is infinite. It fails as
// hnf_group_coordinates does.
hnf_status hnf_group_element_orders(const struct hnf_group *g,
                                    const struct hnf_matrix *vectors,
                                    struct hnf_matrix **orders);

// The group as text, such as "Z/2 + (Z/6)^3 + Z^2" or "0". Release it with hnf_string_free.
hnf_status hnf_group_to_string(const struct hnf_group *g, char **out);

// The kernel of the homomorphism that takes v to vM, or to Mv in a column convention, as a subgroup of
// `source`. The matrix acts on the groups' vectors, not on their coordinates. Unless it takes every
// element to an element and every zero to zero, that is HNF_ERROR_ARGUMENT. The options are those of
// `source`.
hnf_status hnf_homomorphism_kernel(const struct hnf_group *source,
                                   const struct hnf_group *target,
                                   const struct hnf_matrix *map,
                                   struct hnf_group **out);

// As hnf_homomorphism_kernel, for the image as a subgroup of `target`.
hnf_status hnf_homomorphism_image(const struct hnf_group *source,
                                  const struct hnf_group *target,
                                  const struct hnf_matrix *map,
                                  struct hnf_group **out);

// As hnf_homomorphism_kernel, for `target` modulo the image.
hnf_status hnf_homomorphism_cokernel(const struct hnf_group *source,
                                     const struct hnf_group *target,
                                     const struct hnf_matrix *map,
                                     struct hnf_group **out);

// maps[k] has a vector for each cell of dimension k + 1: its boundary. Degrees run from 0 to count.
// Maps that do not fit together are HNF_ERROR_SHAPE, and a boundary whose boundary is not zero is
// HNF_ERROR_ARGUMENT.
hnf_status hnf_complex_new(const struct hnf_matrix *const *maps,
                           size_t count,
                           const struct hnf_options *o,
                           struct hnf_complex **out);

// The simplicial complex of all subsets of `count` facets. Facet k has sizes[k] distinct vertices, and
// the facets follow each other in `vertices`. The simplices of each dimension are in lexicographic
// order, and are oriented by increasing labels. More faces than HNF_LIMIT_FACES are HNF_ERROR_LIMIT.
hnf_status hnf_complex_from_facets(const int64_t *vertices,
                                   const size_t *sizes,
                                   size_t count,
                                   const struct hnf_options *o,
                                   struct hnf_complex **out);

// hnf_reader_read_facets with the default reader, and without the names of the vertices.
hnf_status hnf_complex_read_facets(const char *text,
                                   size_t length,
                                   const struct hnf_options *o,
                                   struct hnf_complex **out,
                                   char **notes);

// As hnf_complex_from_facets, from `length` bytes with labels of any size: lists in brackets, one facet to a
// line, the rows of a matrix in any format, or an OFF mesh. Vertices that have names are numbered from 0 in
// the order of those. Unless NULL, `vertex_names` gets a line for each name, and `notes` a line for each thing
// that was skipped or could mean something else. Release both with hnf_string_free.
hnf_status hnf_reader_read_facets(const struct hnf_reader *r,
                                  const char *text,
                                  size_t length,
                                  const struct hnf_options *o,
                                  struct hnf_complex **out,
                                  char **vertex_names,
                                  char **notes);

// The same complex with its augmentation, the sum of the coefficients in degree 0. Its homology is the
// reduced homology of `c`. If that sum is not zero on every boundary, that is HNF_ERROR_ARGUMENT.
hnf_status hnf_complex_reduced(const struct hnf_complex *c,
                               struct hnf_complex **out);

// A copy. It costs nothing, since the two share their work.
hnf_status hnf_complex_clone(const struct hnf_complex *c, struct hnf_complex **out);

// Releases a complex.
void hnf_complex_free(struct hnf_complex *c);

// Replaces the complex's threads and callbacks by those of `o`. Its other settings stay.
hnf_status hnf_complex_set_execution(struct hnf_complex *c, const struct hnf_options *o);

// The highest degree; 0 for NULL.
size_t hnf_complex_dimension(const struct hnf_complex *c);

// The map that leaves a degree: a vector for each of its cells.
hnf_status hnf_complex_boundary(const struct hnf_complex *c,
                                size_t degree,
                                struct hnf_matrix **map);

// For each coordinate of the chains of a degree, a vector with the labels of its simplex. A complex
// that was not made from facets has none: HNF_ERROR_ARGUMENT.
hnf_status hnf_complex_simplices(const struct hnf_complex *c,
                                 size_t degree,
                                 struct hnf_matrix **simplices);

// The homology in one degree, unreduced unless the complex is from hnf_complex_reduced. Its elements
// are cycles, with a coordinate for each cell.
hnf_status hnf_homology(const struct hnf_complex *c,
                        size_t degree,
                        struct hnf_group **out);

// The cohomology in one degree. Its elements are cocycles, with a value on each cell.
hnf_status hnf_cohomology(const struct hnf_complex *c, size_t degree, struct hnf_group **out);

// hnf_homology with coefficients in Z/q, for any positive scalar q.
hnf_status hnf_homology_modulo(const struct hnf_complex *c,
                               size_t degree,
                               const struct hnf_matrix *q,
                               struct hnf_group **out);

// hnf_cohomology with coefficients in Z/q, for any positive scalar q.
hnf_status hnf_cohomology_modulo(const struct hnf_complex *c,
                                 size_t degree,
                                 const struct hnf_matrix *q,
                                 struct hnf_group **out);

// Sets out[k] to the result of `operation` on matrices[k], for each k below `count`. The threads of the options
// take different matrices, unless those are fewer than the threads; so an operation of your own must allow
// calls from several threads at once. Progress is reported for the whole batch, and nothing is traced.
// If any fail, the status is that of the first, and the message starts with "matrix k: ".
hnf_status hnf_batch(hnf_operation operation,
                     const struct hnf_matrix *const *matrices,
                     size_t count,
                     const struct hnf_options *o,
                     struct hnf_matrix **out);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* HNF_H */
