// Every part of hnf.hpp, once.

#include <hnf.hpp>
#include <sstream>

#include "check.h"

using libhnf::integer;
using libhnf::matrix;
using indices = std::vector<std::size_t>;
using answers = std::vector<bool>;

template <class Body> static hnf_status thrown(Body body) {
    try {
        body();
    } catch (const libhnf::error &error) {
        return error.status();
    }
    return HNF_OK;
}

static void values() {
    matrix a{{1, 2}, {3, 4}}, copy = a;
    copy.set(0, 1, integer("-18446744073709551617"));
    CHECK(a(0, 1) == 2 && copy(0, 1) == integer(true, {1, 1}) && integer(UINT64_MAX).to_string() == "18446744073709551615");
    CHECK(a == matrix::from_triplets(2, 2, {{0, 0, 1}, {0, 1, 2}, {1, 0, 3}, {1, 1, 4}}) && a != copy);
    CHECK(a.to_string(HNF_FORMAT_PARI) == "[1, 2; 3, 4]" && matrix::parse("{{1, 3}, {2, 4}}") == a.transpose());
    CHECK(thrown([&] { copy.to_i64(); }) == HNF_ERROR_OVERFLOW && thrown([&] { a(2, 0); }) == HNF_ERROR_ARGUMENT);
    CHECK(thrown([] { matrix({{1, 2}, {3}}); }) == HNF_ERROR_SHAPE && thrown([] { matrix(2, 2, {1, 2, 3}); }) == HNF_ERROR_SHAPE);

    auto halves = libhnf::reader().format(HNF_FORMAT_DETECT).skip(1).file_name("a.m").select("B").rational().read("x\nA = [1]\nB = [0.5 2]");
    CHECK(halves.numerators == matrix({{1, 4}}) && halves.denominator == 2 && !halves.notes.empty());
    CHECK(matrix::parse(a.to_bytes(HNF_FORMAT_NPY)) == a && thrown([] { matrix::parse("1/2"); }) == HNF_ERROR_PARSE);

    std::stringstream stream;
    stream << a << ' ' << copy << " [[1 x]]";
    matrix first, second;
    CHECK(stream >> first >> second && first == a && second == copy && !(stream >> first) && first == a);
}

static void normal_forms() {
    const matrix a{{2, 3, 6}, {5, 6, 1}, {8, 3, 1}};
    libhnf::options lower = libhnf::convention::row_lower, changed = lower;
    changed.set(libhnf::convention::column_upper).set(libhnf::algorithm::heuristic).threads(1).determinant_multiple(183);
    CHECK(compute(a, lower) == matrix({{61, 0, 0}, {58, 3, 0}, {11, 0, 1}}));
    CHECK(compute(a, changed) == matrix({{61, 46, 6}, {0, 3, 1}, {0, 0, 1}}));
    auto [h, u] = compute_transform(a);
    CHECK(u * a == h && verify(a, h, u) && !verify(a, a) && !verify(a, a).reason.empty());
    CHECK(determinant(a) == -183 && rank(a) == 3 && pivots({{0, 2}}, lower) == indices{1});
    CHECK(compute_modulo(a, 3) == matrix({{1, 0, 0}, {0, 3, 0}, {0, 0, 1}}));
    auto [x, d] = solve_rational(matrix{{2, 0}, {0, 3}}, {{1, 1}});
    CHECK(x == matrix({{3, 2}}) && d == 6);
    auto [s, left, right] = smith_transform(a);
    CHECK(left * a * right == s && smith(a).back() == 183);

    libhnf::form form({{4, 6}}), before = form;
    CHECK(form.add_generator({{6, 6}}) && form.determinant() == 12 && form.pivots() == indices({0, 1}) && before.rank() == 1);
    CHECK(form.members({{2, 6}, {1, 0}, {0, 0}}) == answers({true, false, true}) && form.reduce({{3, 7}}) == matrix({{1, 1}}));
    CHECK(form.membership({{2, 0}}).second * form.generators() == matrix({{2, 0}}));
    CHECK(thrown([] { libhnf::form::streaming({{1, 2}}).add_column(matrix(1, 1)); }) == HNF_ERROR_ARGUMENT);
}

static void lattices() {
    const matrix a{{2, 0}, {0, 3}}, b{{4, 0}, {0, 3}}, line{{2, 2}}, v{{6}, {10}, {15}};
    CHECK(kernel(v).rows() == 2 && kernel_modulo(a, 6) == matrix({{3, 0}, {0, 2}}));
    CHECK(saturate(line) == matrix({{1, 1}}) && saturation_index(line) == 2 && short_saturation(line) == matrix({{1, 1}}));
    CHECK(contains(a, b) && !equal(a, b) && libhnf::index(a, b) == 2 && sum(a, b) == a && intersect(a, b) == b);
    CHECK(quotient(a, b).first == std::vector<integer>{2} && squared_covolume(line) == 8 && dual(a).second == 6);
    CHECK(intersect_span(a, line) == matrix({{6, 6}}) && intersect_equations(a, line) == matrix({{6, -6}}));
    CHECK(membership(a, line).first == answers{false} && reduce(a, line) == matrix({{0, 2}}));
    CHECK(solve_modulo(a, line, 5).first == matrix({{1, 4}}) && lwe_lattice(a, line, 7).rows() == 5);

    auto xgcd = libhnf::options().set(libhnf::basis_method::xgcd);
    CHECK(equal(short_basis(v, xgcd), sum(v, v)) && basis_generator(v) * v == short_basis(v, libhnf::options().set(libhnf::basis_method::sparse_generator)));
    CHECK(short_basis_transform(v).second.rows() == 3 && extend_basis(a, {{2, 3}})(0, 1) == 3 && triangularize(a) == a);
    CHECK(split_quadratic_form(matrix{{1, 1}, {1, 1}}).second(0, 0) == 1 && gram_schmidt(a) == matrix({{4, 0}, {0, 36}}));
    CHECK(size_reduce(matrix{{2, 0}, {8, 3}}) == a && lagrange_reduce(b) == matrix({{0, 3}, {4, 0}}) && vector_gcd(v).first == 1);
    CHECK(nonsingular_minor(line).second == indices{0} && augmentation_vector(line.transpose()).rows() == 2);
    CHECK(kernel(v, libhnf::options().set(libhnf::kernel_basis::sparse)) * v == matrix(2, 1));
}

static void moduli_and_inverses() {
    const matrix a{{2, 0}, {0, 3}}, line{{2, 2}}, identity{{1, 0}, {0, 1}};
    const libhnf::moduli each{4, 0};
    CHECK(compute_modulo(line, each) == matrix({{2, 2}, {0, 4}}) && compute_modulo(a, {5}) == identity);
    CHECK(kernel_modulo(a, each) == matrix({{2, 0}}) && solve_modulo(a, {{6, 3}}, each).first == matrix({{1, 1}}));
    CHECK(compute_transform_modulo(a, 5).second == matrix({{3, 0}, {0, 2}}) && compute_transform_modulo(a, each).first == a);
    auto [h, u, back] = compute_transform_inverse(matrix{{2, 1}, {3, 4}});
    CHECK(u * back == identity && back * h == matrix({{2, 1}, {3, 4}}));
    auto [s, left, right, left_back, right_back] = smith_transform_inverse(a);
    CHECK(left_back * s * right_back == a && left * left_back == identity && right * right_back == identity);
}

static void groups() {
    libhnf::group twelve = libhnf::cokernel({{12}}), eight = twelve;
    eight = libhnf::quotient_group({{2}}, {{16}});
    eight.set_execution(libhnf::options().threads(1));
    CHECK(twelve.invariants() == std::vector<integer>{12} && eight.element_orders({{4}, {0}}) == std::vector<integer>({4, 1}));
    CHECK(eight.coordinates(eight.generators()) == matrix({{1}}) && eight.generators(1, 0).rows() == 0);
    CHECK(thrown([&] { eight.coordinates({{1}}); }) == HNF_ERROR_NO_SOLUTION);
    CHECK(homomorphism_kernel(twelve, eight, {{4}}).to_string() == "Z/3" && homomorphism_image(twelve, eight, {{4}}).to_string() == "Z/4");
    CHECK(homomorphism_cokernel(twelve, eight, {{4}}).to_string() == "Z/2");

    libhnf::chain_complex plane({matrix{{0}}, matrix{{2}}}), circle = plane;
    circle = libhnf::chain_complex::parse_facets("{{1, 2}, {2, 3}, {1, 3}}");
    circle.set_execution({});
    auto named = libhnf::chain_complex::read_facets(libhnf::reader().select("B"), "A = [[1, 2]]\nB = [[x, y], [y, z], [z, x]]");
    CHECK(named.complex.simplices(1) == matrix({{0, 1}, {0, 2}, {1, 2}}) && named.notes.find("0 = x") != std::string::npos);
    CHECK(named.vertex_names == std::vector<std::string>({"x", "y", "z"}));
    CHECK(cohomology(plane, 2).to_string() == "Z/2" && homology_modulo(plane, 2, 6).to_string() == "Z/2");
    CHECK(cohomology_modulo(circle, 1, 6).to_string() == "Z/6" && homology(circle.reduced(), 0).to_string() == "0");
    CHECK(circle.simplices(1) == matrix({{1, 2}, {1, 3}, {2, 3}}) && circle.boundary(1)(0, 0) == -1);
}

static void reduction() {
    const matrix a{{1, 0}, {7, 1}, {2, 0}}, identity{{1, 0}, {0, 1}};
    auto [basis, u] = lll_transform(a, libhnf::options().lll(0.75).reduced());
    CHECK(basis == identity && lll(a) == identity && u * a == matrix({{1, 0}, {0, 1}, {0, 0}}));
    CHECK(verify_lll(basis) && verify_lll(a).reason.find("row 1 is not size-reduced") == 0);
    CHECK(lll(matrix({{5, 0}, {0, 1}}), libhnf::options().keep_orientation()) == matrix({{0, 1}, {-5, 0}}));
    auto profile = gram_schmidt_profile(matrix({{0, 8, 0}}));
    CHECK(profile.size() == 1 && std::abs(profile[0] - 3) < 1e-9);
    CHECK(lll_gram(a * a.transpose()).first == identity);
    CHECK(libhnf::nearest_plane({{3, 0}}, {{7, 5}}) == std::make_pair(matrix{{6, 0}}, matrix{{2}}));
    CHECK(thrown([] { libhnf::options().lll(1.5); }) == HNF_ERROR_ARGUMENT);
    CHECK(thrown([&] { compute(a, libhnf::options().reduced()); }) == HNF_ERROR_ARGUMENT);
}

static void formats() {
    using libhnf::file_format;
    const matrix a{{1, 2}, {3, 4}};
    CHECK(a.to_string(file_format::pari) == "[1, 2; 3, 4]" && matrix::parse(a.to_bytes(file_format::npy), file_format::npy) == a);
    CHECK(libhnf::reader().format(file_format::four_ti_two).read("1 2\n3 4").numerators == matrix({{3, 4}}));
    CHECK(libhnf::reader().read("1,2").found_format() == file_format::csv);
}

static void fractions() {
    const matrix a{{2, 1}, {0, 3}}, halves = matrix({{1, 2}, {3, 2}}).over(2);
    CHECK(halves.denominator() == 2 && halves.numerators() == matrix({{1, 2}, {3, 2}}) && a.denominator() == 1);
    CHECK(compute(halves).to_string(libhnf::file_format::pari) == "[1/2, 1; 0, 2]");
    CHECK(determinant_rational(a.over(2)) == std::pair(integer(3), integer(2)) && determinant(halves) == -1);
    CHECK(thrown([&] { determinant(a.over(2)); }) == HNF_ERROR_ARGUMENT && thrown([&] { a.over(0); }) == HNF_ERROR_ARGUMENT);
    auto [numerators, denominator] = inverse(a);
    CHECK(denominator == 6 && numerators.over(denominator) * a == matrix({{1, 0}, {0, 1}}));
    CHECK(libhnf::echelon_form({{2, 1}, {4, 2}}) == std::pair(matrix({{2, 1}, {0, 0}}), integer(2)));
    CHECK(quotient_group(a.over(2), a).order() == 4 && cokernel(a).order() == 6);
}

static void batches() {
    const std::vector<matrix> cells{{{2, 1}, {0, 2}}, {{2, 0}, {0, 2}}, matrix(1, 2, {3, 6})};
    CHECK(libhnf::batch(hnf_smith, cells) == std::vector<matrix>({matrix(1, 2, {1, 4}), matrix(1, 2, {2, 2}), matrix(1, 1, {3})}));
    CHECK(thrown([&] { libhnf::batch(hnf_determinant, cells); }) == HNF_ERROR_SHAPE);
    CHECK(std::string(hnf_last_error()).find("matrix 2: a determinant") == 0 && libhnf::batch(hnf_lll, {}).empty());
}

int main() {
    batches();
    values();
    formats();
    fractions();
    normal_forms();
    lattices();
    moduli_and_inverses();
    groups();
    reduction();
}
