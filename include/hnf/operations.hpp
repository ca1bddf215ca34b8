// The operations of hnf.hpp, which includes this file. Several results come in the order of hnf.h.

#include "../hnf.hpp"

#ifdef HNF_HAS_CPP17
#ifndef HNF_OPERATIONS_HPP
#define HNF_OPERATIONS_HPP

namespace libhnf {

// The normal form, and linear algebra over Z and Q.

// The normal form of L + qZ^n, where the vectors of `a` generate L.
inline matrix compute_modulo(const matrix &a, const integer &q, const options &o = {}) { return detail::one(hnf_compute_modulo, a, q, o); }
// That form H, and a U with H = UA modulo q (H = AU for columns).
inline std::pair<matrix, matrix> compute_transform_modulo(const matrix &a, const integer &q, const options &o = {}) { return detail::two(hnf_compute_transform_modulo, a, q, o); }
// The determinant. Throws if it is a fraction.
inline integer determinant(const matrix &a, const options &o = {}) { return detail::one(hnf_determinant, a, o)(0, 0); }
// The determinant of a matrix of fractions: its numerator and positive denominator, in lowest terms.
inline std::pair<integer, integer> determinant_rational(const matrix &a, const options &o = {}) {
    matrix scalar = detail::one(hnf_determinant, a, o);
    return {scalar.numerators()(0, 0), scalar.denominator()};
}
// A rational X with XA = B (AX = B for columns): its numerators and their least denominator.
inline std::pair<matrix, integer> solve_rational(const matrix &a, const matrix &b, const options &o = {}) { return detail::fraction(detail::two(hnf_solve_rational, a, b, o)); }
// The inverse over Q: its numerators and their least denominator.
inline std::pair<matrix, integer> inverse(const matrix &a, const options &o = {}) { return detail::fraction(detail::two(hnf_inverse, a, o)); }
// The reduced echelon form over Q: its numerators and their least denominator.
inline std::pair<matrix, integer> echelon_form(const matrix &a, const options &o = {}) { return detail::fraction(detail::two(hnf_echelon_form, a, o)); }
// The product AB.
inline matrix operator*(const matrix &a, const matrix &b) { return detail::one(hnf_multiply, a, b, options()); }

// The answer of a check, with the fault in words if there is one.
struct verdict {
    bool correct;
    std::string reason;
    explicit operator bool() const noexcept { return correct; }
};

namespace detail {
inline verdict verify(const matrix &a, const matrix &h, const hnf_matrix *u, const options &o) {
    bool correct = false;
    auto reason = create<char>(hnf_verify, a.get(), h.get(), u, o.get(), &correct);
    return {correct, reason.get()};
}
} // namespace detail

// Whether `h` is the normal form of `a`.
inline verdict verify(const matrix &a, const matrix &h, const options &o = {}) { return detail::verify(a, h, nullptr, o); }
// Whether `u` is also a unimodular transform for it.
inline verdict verify(const matrix &a, const matrix &h, const matrix &u, const options &o = {}) { return detail::verify(a, h, u.get(), o); }

// The coordinates in which the normal form has its pivots.
inline std::vector<std::size_t> pivots(const matrix &a, const options &o = {}) {
    std::vector<std::size_t> found(std::min(a.rows(), a.cols()));
    found.resize(detail::output<std::size_t>(hnf_rank, a.get(), o.get(), found.data(), found.size()));
    return found;
}
// The rank.
inline std::size_t rank(const matrix &a, const options &o = {}) { return detail::output<std::size_t>(hnf_rank, a.get(), o.get(), nullptr, 0u); }

// The Smith form, and lattices.

// The nonzero invariant factors, each dividing the next.
inline std::vector<integer> smith(const matrix &a, const options &o = {}) { return detail::entries(detail::one(hnf_smith, a, o)); }
// The normal form of all x with xA = 0 modulo q (Ax for columns).
inline matrix kernel_modulo(const matrix &a, const integer &q, const options &o = {}) { return detail::one(hnf_kernel_modulo, a, q, o); }
// The index of the lattice in its saturation.
inline integer saturation_index(const matrix &a, const options &o = {}) { return detail::one(hnf_saturation_index, a, o)(0, 0); }
// A solution of XA = B modulo q (AX = B for columns), and the kernel.
inline std::pair<matrix, matrix> solve_modulo(const matrix &a, const matrix &b, const integer &q, const options &o = {}) { return detail::two(hnf_solve_modulo, a, b, q, o); }
// Whether `a` and `b` generate the same lattice.
inline bool equal(const matrix &a, const matrix &b, const options &o = {}) { return detail::output<bool>(hnf_equal, a.get(), b.get(), o.get()); }
// Whether the lattice of `a` contains that of `b`.
inline bool contains(const matrix &a, const matrix &b, const options &o = {}) { return detail::output<bool>(hnf_contains, a.get(), b.get(), o.get()); }
// The index of the lattice of `b` in that of `a`; 0 if it is infinite.
inline integer index(const matrix &a, const matrix &b, const options &o = {}) { return detail::one(hnf_index, a, b, o)(0, 0); }
// The dual lattice within the span: a basis and its least denominator.
inline std::pair<matrix, integer> dual(const matrix &a, const options &o = {}) { return detail::fraction(detail::two(hnf_dual, a, o)); }
// The determinant of the Gram matrix of any basis.
inline integer squared_covolume(const matrix &a, const options &o = {}) { return detail::one(hnf_squared_covolume, a, o)(0, 0); }

// Whether each vector is a member, and the members' coefficients.
inline std::pair<std::vector<bool>, matrix> membership(const matrix &a, const matrix &vectors, const options &o = {}) {
    matrix coefficients;
    auto found = detail::answers(vectors, [&](bool *answers, std::size_t room) {
        coefficients = matrix::adopt(detail::output<hnf_matrix *>(hnf_membership, a.get(), vectors.get(), o.get(), answers, room));
    });
    return {std::move(found), std::move(coefficients)};
}
// The lattice of `a` modulo its sublattice `b`: the invariants, and a generator for each.
inline std::pair<std::vector<integer>, matrix> quotient(const matrix &a, const matrix &b, const options &o = {}) {
    auto [invariants, generators] = detail::two(hnf_quotient, a, b, o);
    return {detail::entries(invariants), std::move(generators)};
}
// The lattice in which to search for the secret of b = As + e modulo q, cut down by hints.
inline matrix lwe_lattice(const matrix &a, const matrix &b, const integer &q, const matrix &perfect = {}, const matrix &modular = {}, const options &o = {}) {
    return detail::one(hnf_lwe_lattice, a, b, q, perfect, modular, o);
}

// The operations modulo q, with a modulus for each coordinate.

// The normal form of the lattice together with each unit vector times its modulus.
template <class Q, class = detail::if_moduli<Q>> matrix compute_modulo(const matrix &a, const Q &q, const options &o = {}) { return detail::one(hnf_compute_modulo, a, q, o); }
// That form, and a transform modulo the moduli.
template <class Q, class = detail::if_moduli<Q>> std::pair<matrix, matrix> compute_transform_modulo(const matrix &a, const Q &q, const options &o = {}) { return detail::two(hnf_compute_transform_modulo, a, q, o); }
// The kernel, with a modulus for each entry of xA.
template <class Q, class = detail::if_moduli<Q>> matrix kernel_modulo(const matrix &a, const Q &q, const options &o = {}) { return detail::one(hnf_kernel_modulo, a, q, o); }
// A solution and the kernel, with a modulus for each equation.
template <class Q, class = detail::if_moduli<Q>> std::pair<matrix, matrix> solve_modulo(const matrix &a, const matrix &b, const Q &q, const options &o = {}) { return detail::two(hnf_solve_modulo, a, b, q, o); }

// Lattice reduction.

// Whether the basis is LLL-reduced.
inline verdict verify_lll(const matrix &basis, const options &o = {}) {
    bool correct = false;
    auto reason = detail::create<char>(hnf_verify_lll, basis.get(), o.get(), &correct);
    return {correct, reason.get()};
}

// The base-2 logarithm of the length of each Gram-Schmidt vector, or minus infinity if that is zero.
inline std::vector<double> gram_schmidt_profile(const matrix &a, const options &o = {}) {
    // The options say whether rows or columns are the vectors. No value of the profile is plus infinity.
    std::vector<double> profile(std::max(a.rows(), a.cols()), HUGE_VAL);
    detail::check(hnf_gram_schmidt_profile(a.get(), o.get(), profile.data(), profile.size()));
    profile.erase(std::find(profile.begin(), profile.end(), HUGE_VAL), profile.end());
    return profile;
}

// Short bases and generators.

// The gcd of one row or column, and small cofactors that give it.
inline std::pair<integer, matrix> vector_gcd(const matrix &v, const options &o = {}) {
    auto [gcd, cofactors] = detail::two(hnf_vector_gcd, v, o);
    return {gcd(0, 0), std::move(cofactors)};
}
// The rows and the columns of a largest nonsingular submatrix.
inline std::pair<std::vector<std::size_t>, std::vector<std::size_t>> nonsingular_minor(const matrix &a, const options &o = {}) {
    std::vector<std::size_t> rows(std::min(a.rows(), a.cols())), cols(rows);
    rows.resize(detail::output<std::size_t>(hnf_nonsingular_minor, a.get(), o.get(), rows.data(), cols.data(), rows.size()));
    cols.resize(rows.size());
    return {std::move(rows), std::move(cols)};
}

// A matrix that grows by rows and columns, with its normal form.
class form {
  public:
    explicit form(const matrix &a = {}, const options &o = {}) : handle_(detail::create<hnf_form>(hnf_form_new, a.get(), o.get())) {}
    explicit form(std::initializer_list<std::initializer_list<std::int64_t>> rows, const options &o = {}) : form(matrix(rows), o) {}
    // A form that forgets its generators, so that its memory stays bounded.
    static form streaming(const matrix &a = {}, const options &o = {}) { return form(detail::create<hnf_form>(hnf_form_new_streaming, a.get(), o.get())); }

    form(const form &other) : handle_(detail::create<hnf_form>(hnf_form_clone, other.handle())) {}
    form(form &&) noexcept = default;
    form &operator=(form other) noexcept {
        handle_ = std::move(other.handle_);
        return *this;
    }

    // Appends rows or columns to the matrix.
    void add_row(const matrix &rows) { detail::check(hnf_add_row(handle_.get(), rows.get())); }
    void add_column(const matrix &columns) { detail::check(hnf_add_column(handle_.get(), columns.get())); }
    // Appends vectors, and tells whether the lattice grew.
    bool add_generator(const matrix &vectors) { return detail::output<bool>(hnf_add_generator, handle_.get(), vectors.get()); }
    // Replaces the threads and callbacks by those of `o`.
    void set_execution(const options &o) { detail::check(hnf_form_set_execution(handle_.get(), o.get())); }

    // The normal form, and the matrix so far (hnf_form_matrix; here `matrix` is the type).
    matrix get() const { return ask(hnf_form_get); }
    matrix generators() const { return ask(hnf_form_matrix); }
    // The rank, and the coordinates of the pivots.
    std::size_t rank() const { return detail::output<std::size_t>(hnf_form_rank, handle(), nullptr, 0u); }
    std::vector<std::size_t> pivots() const {
        std::vector<std::size_t> found(rank());
        detail::output<std::size_t>(hnf_form_rank, handle(), found.data(), found.size());
        return found;
    }
    // The index of the lattice in Z^n; 0 if the rank is below n.
    integer determinant() const { return ask(hnf_form_determinant)(0, 0); }
    // The canonical representative of each vector modulo the lattice.
    matrix reduce(const matrix &vectors) const { return ask(hnf_form_reduce, vectors.get()); }
    // Whether each vector is in the lattice.
    std::vector<bool> members(const matrix &vectors) const {
        return detail::answers(vectors, [&](bool *answers, std::size_t room) {
            detail::check(hnf_form_membership(handle(), vectors.get(), answers, room, nullptr));
        });
    }
    // The same, and the members' coefficients.
    std::pair<std::vector<bool>, matrix> membership(const matrix &vectors) const {
        matrix coefficients;
        auto found = detail::answers(vectors, [&](bool *answers, std::size_t room) {
            coefficients = ask(hnf_form_membership, vectors.get(), answers, room);
        });
        return {std::move(found), std::move(coefficients)};
    }

    const hnf_form *handle() const noexcept { return handle_.get(); }

  private:
    explicit form(detail::owned<hnf_form> handle) noexcept : handle_(std::move(handle)) {}

    template <class Function, class... Inputs> matrix ask(Function function, Inputs... inputs) const {
        return matrix::adopt(detail::output<hnf_matrix *>(function, handle(), inputs...));
    }

    detail::owned<hnf_form> handle_;
};

// The result of a function of hnf.h, such as hnf_compute, on each matrix; see hnf_batch.
inline std::vector<matrix> batch(hnf_operation operation, const std::vector<matrix> &matrices, const options &o = {}) {
    std::vector<const hnf_matrix *> in;
    for (const matrix &a : matrices) in.push_back(a.get());
    std::vector<hnf_matrix *> out(in.size());
    std::vector<matrix> results;
    results.reserve(in.size());
    detail::check(hnf_batch(operation, in.data(), in.size(), o.get(), out.data()));
    for (hnf_matrix *result : out) results.push_back(matrix::adopt(result));
    return results;
}

// Generated from hnf.h by scripts/generate.py, from here on: do not edit.

// The Hermite normal form of any matrix, in its shape unless the options drop the zero vectors.
inline matrix compute(const matrix &a, const options &o = {}) { return detail::one(hnf_compute, a, o); }

// The normal form H and a unimodular U with H = UA, or H = AU in a column convention.
// Where U is not unique, its entries are at most about as long as the largest minor of A. If the
// options drop the zero vectors of H, the matching vectors of U go too.
inline std::pair<matrix, matrix> compute_transform(const matrix &a, const options &o = {}) { return detail::two(hnf_compute_transform, a, o); }

// The results of hnf_compute_transform, and the inverse of U. If the options drop the zero vectors of H,
// that is the part of the inverse that takes the rest of H back to A.
inline std::tuple<matrix, matrix, matrix> compute_transform_inverse(const matrix &a, const options &o = {}) { return detail::several(std::make_index_sequence<3>(), hnf_compute_transform_inverse, a, o); }

// The product AB. The convention plays no part.
inline matrix multiply(const matrix &a, const matrix &b, const options &o = {}) { return detail::one(hnf_multiply, a, b, o); }

// The Smith form S = UAV, with U and V unimodular and their entries at most a few times as long as
// the largest minor of A. S has the shape of A and the invariant factors at the start of its
// diagonal, in every convention.
inline std::tuple<matrix, matrix, matrix> smith_transform(const matrix &a, const options &o = {}) { return detail::several(std::make_index_sequence<3>(), hnf_smith_transform, a, o); }

// The results of hnf_smith_transform, and the inverses of U and V.
inline std::tuple<matrix, matrix, matrix, matrix, matrix> smith_transform_inverse(const matrix &a, const options &o = {}) { return detail::several(std::make_index_sequence<5>(), hnf_smith_transform_inverse, a, o); }

// A basis of all integer x with xA = 0, or Ax = 0 in a column convention. It is in normal form
// unless the options ask for another HNF_KERNEL_* kind.
inline matrix kernel(const matrix &a, const options &o = {}) { return detail::one(hnf_kernel, a, o); }

// The normal form of all integer points in the span of the vectors.
inline matrix saturate(const matrix &a, const options &o = {}) { return detail::one(hnf_saturate, a, o); }

// The canonical representative of each of `vectors` modulo the lattice of `a`: the one whose pivot
// coordinates lie in [0, pivot).
inline matrix reduce(const matrix &a, const matrix &vectors, const options &o = {}) { return detail::one(hnf_reduce, a, vectors, o); }

// The normal form of the lattice that `a` and `b` generate together.
inline matrix sum(const matrix &a, const matrix &b, const options &o = {}) { return detail::one(hnf_sum, a, b, o); }

// The normal form of the intersection of two lattices.
inline matrix intersect(const matrix &a, const matrix &b, const options &o = {}) { return detail::one(hnf_intersect, a, b, o); }

// The normal form of the vectors of the lattice of `a` in the rational span of `span`.
inline matrix intersect_span(const matrix &a, const matrix &span, const options &o = {}) { return detail::one(hnf_intersect_span, a, span, o); }

// The normal form of the vectors of the lattice of `a` that are orthogonal to every vector of
// `equations`.
inline matrix intersect_equations(const matrix &a, const matrix &equations, const options &o = {}) { return detail::one(hnf_intersect_equations, a, equations, o); }

// A basis that is about as short as the generators, by the options' HNF_BASIS_* method. By default
// no vector is longer than the rank times the longest generator. The order of the vectors matters
// in this and the following functions, so of a convention only rows or columns count.
inline matrix short_basis(const matrix &a, const options &o = {}) { return detail::one(hnf_short_basis, a, o); }

// The result of hnf_short_basis, and a unimodular U that takes `a` to it, followed by zero
// vectors.
inline std::pair<matrix, matrix> short_basis_transform(const matrix &a, const options &o = {}) { return detail::two(hnf_short_basis_transform, a, o); }

// A matrix C such that CA, or AC in a column convention, is a basis. The default method here is
// HNF_BASIS_SPARSE_GENERATOR.
inline matrix basis_generator(const matrix &a, const options &o = {}) { return detail::one(hnf_basis_generator, a, o); }

// A basis of the saturation, with no vector longer than the rank times the longest generator.
inline matrix short_saturation(const matrix &a, const options &o = {}) { return detail::one(hnf_short_saturation, a, o); }

// A short basis of the lattice of `a` that starts with the vectors of `primitive`. If those are
// outside the lattice, dependent, or not primitive in it, that is HNF_ERROR_ARGUMENT.
inline matrix extend_basis(const matrix &a, const matrix &primitive, const options &o = {}) { return detail::one(hnf_extend_basis, a, primitive, o); }

// For a positive semi-definite symmetric P, a unimodular U such that U P U^T (in a column
// convention U^T P U) is zero but for the positive definite Q in its last rows and columns. Any
// other square matrix is HNF_ERROR_ARGUMENT.
inline std::pair<matrix, matrix> split_quadratic_form(const matrix &p, const options &o = {}) { return detail::two(hnf_split_quadratic_form, p, o); }

// A triangular basis of the lattice of a nonsingular matrix, in the convention's shape, with a
// positive diagonal and entries from 0 to |det A|. It is not reduced, and so not unique.
inline matrix triangularize(const matrix &a, const options &o = {}) { return detail::one(hnf_triangularize, a, o); }

// Integral Gram-Schmidt: the lower triangular matrix (upper in a column convention) with the
// entries d_j mu_ij, where d_j is the Gram determinant of the independent vectors up to j. The
// diagonal holds d_i, or 0 for a vector that depends on those before it.
inline matrix gram_schmidt(const matrix &a, const options &o = {}) { return detail::one(hnf_gram_schmidt, a, o); }

// The vectors with all |mu_ij| at most 1/2, by subtracting earlier ones from later ones.
inline matrix size_reduce(const matrix &a, const options &o = {}) { return detail::one(hnf_size_reduce, a, o); }

// A shortest basis of a lattice of rank at most 2.
inline matrix lagrange_reduce(const matrix &a, const options &o = {}) { return detail::one(hnf_lagrange_reduce, a, o); }

// For n vectors of rank n - 1 with n - 1 entries, one more coordinate for each such that their
// lattice contains the last unit vector. No entry exceeds n^2 times the largest of A.
inline matrix augmentation_vector(const matrix &a, const options &o = {}) { return detail::one(hnf_augmentation_vector, a, o); }

// An LLL-reduced basis of the lattice of any generators, with the delta and eta of the options. That it is
// reduced is proven. In this and the following functions, of a convention only rows or columns count.
inline matrix lll(const matrix &a, const options &o = {}) { return detail::one(hnf_lll, a, o); }

// The result of hnf_lll, and a square unimodular U that takes `a` to it, followed by zero vectors.
inline std::pair<matrix, matrix> lll_transform(const matrix &a, const options &o = {}) { return detail::two(hnf_lll_transform, a, o); }

// LLL for vectors that are given by their Gram matrix G. Gives that of a reduced basis, Q, and a unimodular U
// such that U G U^T (U^T G U in a column convention) is Q followed by zero rows and columns. Unless G is
// symmetric and positive semi-definite, that is HNF_ERROR_ARGUMENT.
inline std::pair<matrix, matrix> lll_gram(const matrix &gram, const options &o = {}) { return detail::two(hnf_lll_gram, gram, o); }

// Babai's nearest plane, exactly: for each of `targets` a lattice vector near to it, and its coefficients in
// `basis`. That is taken as it is, so reduce it first. If it is dependent, that is HNF_ERROR_ARGUMENT.
inline std::pair<matrix, matrix> nearest_plane(const matrix &basis, const matrix &targets, const options &o = {}) { return detail::two(hnf_nearest_plane, basis, targets, o); }

// All integer X with XA = B, or AX = B in a column convention: `particular` has the canonical
// solution for each vector of `b`, and any vector of the lattice `kernel` may be added. If there
// is none, that is HNF_ERROR_NO_SOLUTION. The macro hnf_solve is its usual name.
inline std::pair<matrix, matrix> solve(const matrix &a, const matrix &b, const options &o = {}) { return detail::two(hnf_solve_integer, a, b, o); }

} // namespace libhnf

#endif
#endif
