// What is timed from C++: updates of a form, a stream of generators, and NTL.
// Each line of output is a name and seconds.

#define HNF_KEEP_NTL_NAMES
#include <chrono>
#include <hnf/ntl.hpp>
#include <iostream>
#include <random>

using libhnf::matrix;

static std::mt19937 generator;

static std::vector<std::int64_t> entries(std::size_t count) {
    std::vector<std::int64_t> values(count);
    for (auto &x : values) x = static_cast<std::int64_t>(generator() % 256) - 128;
    return values;
}

// The best time of `job`, which gets a fresh copy of `start` each time, and its result.
template <class Start, class Job> static matrix report(const char *name, int runs, const Start &start, Job job) {
    std::chrono::duration<double> best{1e9};
    matrix result;
    for (int run = 0; run < runs; run++) {
        Start copy = start;
        result = matrix();
        auto before = std::chrono::steady_clock::now();
        result = job(copy);
        best = std::min<decltype(best)>(best, std::chrono::steady_clock::now() - before);
    }
    std::cout << name << ' ' << best.count() << '\n';
    return result;
}

static void require_equal(const matrix &a, const matrix &b) {
    if (a != b) throw std::runtime_error("the answers differ");
}

static void update(const std::string &name, bool by_row, libhnf::convention convention) {
    constexpr std::size_t n = 500;
    const libhnf::form form(matrix(n, n, entries(n * n)), convention);
    const matrix added(by_row ? 1 : n, by_row ? n : 1, entries(n));
    auto add = [&](libhnf::form &f) { return by_row ? f.add_row(added) : f.add_column(added), f.get(); };
    libhnf::form larger = form;
    add(larger);
    require_equal(report(name.c_str(), 15, form, add),
                  report((name + "-afresh").c_str(), 15, larger.generators(), [&](matrix &a) { return compute(a, convention); }));
}

static void stream() {
    constexpr std::size_t count = 100000, n = 200;
    std::vector<std::int64_t> all = entries(count * n);
    // An even sum in each row keeps the lattice from ever being all of Z^n.
    for (std::size_t i = 0; i < count; i++) {
        std::int64_t sum = 0;
        for (std::size_t j = 0; j < n; j++) sum += all[i * n + j];
        all[i * n] += sum % 2;
    }
    matrix streamed = report("stream", 3, libhnf::form::streaming(), [&](libhnf::form &form) {
        for (auto row = all.begin(); row != all.end(); row += n) form.add_row(matrix(1, n, {row, row + n}));
        return form.get();
    });
    require_equal(streamed, report("stream-at-once", 3, libhnf::form::streaming(), [&](libhnf::form &form) {
                      return form.add_row(matrix(count, n, all)), form.get();
                  }));
}

static void ntl() {
    const matrix a(100, 100, entries(100 * 100));
    const NTL::mat_ZZ theirs = libhnf::to_ntl(a);
    const NTL::ZZ determinant = NTL::determinant(theirs);
    auto options = libhnf::options(libhnf::convention::row_lower).set(libhnf::algorithm::modulo_determinant);
    require_equal(report("modulo-determinant", 3, a, [&](matrix &m) { return compute(m, options); }),
                  report("ntl", 3, theirs, [&](NTL::mat_ZZ &m) { return NTL::HNF(m, theirs, determinant), libhnf::from_ntl(m); }));
}

int main(int argc, char **argv) {
    generator.seed(argc > 1 ? std::stoul(argv[1]) : 1);
    update("generator", true, libhnf::convention::row_upper);
    update("coordinate", false, libhnf::convention::row_upper);
    update("coordinate-reversed", false, libhnf::convention::row_lower);
    stream();
    ntl();
}
