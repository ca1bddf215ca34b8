// hnf for C++17: the C library with RAII and exceptions. Link with -lhnf.
//
//     libhnf::matrix a{{2, 3, 6}, {5, 6, 1}, {8, 3, 1}};
//     std::cout << libhnf::compute(a) << '\n';
//
// Each function is the hnf_* function of the same name, whose comment in hnf.h says what it does.
// Outputs are return values, and a failure throws libhnf::error. An object that has been moved from
// may be assigned to or destroyed.

#ifndef HNF_HPP
#define HNF_HPP

// Visual Studio tells its standard in _MSVC_LANG.
#if !(__cplusplus >= 201703L || (defined(_MSVC_LANG) && _MSVC_LANG >= 201703L))
#error "hnf's C++ headers need C++17: compile with -std=c++17 or later, or include the C header hnf.h"
#else
// The other C++ headers are empty without this, so that the error above is the only one.
#define HNF_HAS_CPP17

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <istream>
#include <iterator>
#include <memory>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "hnf.h"

namespace libhnf {

// What every failure throws: its HNF_ERROR_* status, and the message of hnf_last_error.
class error : public std::runtime_error {
  public:
    error(hnf_status status, const std::string &message) : runtime_error(message), status_(status) {}
    hnf_status status() const noexcept { return status_; }

  private:
    hnf_status status_;
};

// Whether rows or columns are the vectors, and which triangle the normal form fills.
enum class convention : std::uint32_t {
    row_upper = HNF_ROW_UPPER,
    column_lower = HNF_COLUMN_LOWER,
    column_upper = HNF_COLUMN_UPPER,
    row_lower = HNF_ROW_LOWER,
};

// The algorithms for the normal form, which all give the same matrix.
enum class algorithm : std::uint32_t {
    automatic = HNF_ALGORITHM_AUTO,
    basic = HNF_ALGORITHM_BASIC,
    modulo_determinant = HNF_ALGORITHM_MODULO_DETERMINANT,
    linear_space = HNF_ALGORITHM_LINEAR_SPACE,
    heuristic = HNF_ALGORITHM_HEURISTIC,
};

// How short_basis and basis_generator find their basis.
enum class basis_method : std::uint32_t {
    automatic = HNF_BASIS_AUTO,
    loose = HNF_BASIS_LOOSE,
    size_reduced = HNF_BASIS_SIZE_REDUCED,
    xgcd = HNF_BASIS_XGCD,
    sparse_generator = HNF_BASIS_SPARSE_GENERATOR,
    dense_generator = HNF_BASIS_DENSE_GENERATOR,
    augmentation = HNF_BASIS_AUGMENTATION,
    compression = HNF_BASIS_COMPRESSION,
};

// The kind of basis that kernel gives.
enum class kernel_basis : std::uint32_t {
    normal_form = HNF_KERNEL_NORMAL_FORM,
    size_reduced = HNF_KERNEL_SIZE_REDUCED,
    sparse = HNF_KERNEL_SPARSE,
    bounded = HNF_KERNEL_BOUNDED,
    cheapest = HNF_KERNEL_CHEAPEST,
};

// The HNF_FORMAT_* constants. A function that takes a format takes either.
enum class file_format : std::uint32_t {
    detect = HNF_FORMAT_DETECT,
    brackets = HNF_FORMAT_BRACKETS,
    json = HNF_FORMAT_JSON,
    pari = HNF_FORMAT_PARI,
    mathematica = HNF_FORMAT_MATHEMATICA,
    magma = HNF_FORMAT_MAGMA,
    sage = HNF_FORMAT_SAGE,
    numpy = HNF_FORMAT_NUMPY,
    four_ti_two = HNF_FORMAT_4TI2,
    flint = HNF_FORMAT_FLINT,
    csv = HNF_FORMAT_CSV,
    table = HNF_FORMAT_TABLE,
    matrix_market = HNF_FORMAT_MATRIX_MARKET,
    matrix_market_array = HNF_FORMAT_MATRIX_MARKET_ARRAY,
    sms = HNF_FORMAT_SMS,
    latex = HNF_FORMAT_LATEX,
    markdown = HNF_FORMAT_MARKDOWN,
    matlab = HNF_FORMAT_MATLAB,
    normaliz = HNF_FORMAT_NORMALIZ,
    npy = HNF_FORMAT_NPY,
};

namespace detail {

inline void check(hnf_status status) {
    if (status != HNF_OK) throw error(status, hnf_last_error());
}

struct release {
    void operator()(hnf_matrix *m) const noexcept { hnf_matrix_free(m); }
    void operator()(hnf_options *o) const noexcept { hnf_options_free(o); }
    void operator()(hnf_form *f) const noexcept { hnf_form_free(f); }
    void operator()(hnf_reader *r) const noexcept { hnf_reader_free(r); }
    void operator()(hnf_group *g) const noexcept { hnf_group_free(g); }
    void operator()(hnf_complex *c) const noexcept { hnf_complex_free(c); }
    void operator()(char *s) const noexcept { hnf_string_free(s); }
};

template <class T> using owned = std::unique_ptr<T, release>;

// Calls a function whose last argument is an output of type T.
template <class T, class Function, class... Inputs> T output(Function function, Inputs... inputs) {
    T result{};
    check(function(inputs..., &result));
    return result;
}

template <class T, class Function, class... Inputs> owned<T> create(Function function, Inputs... inputs) {
    return owned<T>(output<T *>(function, inputs...));
}

} // namespace detail

class integer;

// A matrix of integers of any size, or of fractions: see over().
class matrix {
  public:
    matrix() : matrix(0, 0) {}
    // Zeros.
    explicit matrix(std::size_t rows, std::size_t cols)
        : handle_(detail::create<hnf_matrix>(hnf_matrix_zeros, rows, cols)) {}
    // From all entries, row after row, or from a list of rows.
    matrix(std::size_t rows, std::size_t cols, const std::vector<std::int64_t> &row_major)
        : handle_(from_words(rows, cols, row_major)) {}
    matrix(std::initializer_list<std::initializer_list<std::int64_t>> rows) : handle_(from_rows(rows)) {}
    explicit matrix(const std::vector<std::vector<std::int64_t>> &rows) : handle_(from_rows(rows)) {}

    matrix(const matrix &other) : handle_(detail::create<hnf_matrix>(hnf_matrix_clone, other.get())) {}
    matrix(matrix &&) noexcept = default;
    matrix &operator=(matrix other) noexcept {
        handle_ = std::move(other.handle_);
        return *this;
    }

    // Takes over a handle of the C library.
    static matrix adopt(hnf_matrix *handle) noexcept { return matrix(detail::owned<hnf_matrix>(handle)); }
    const hnf_matrix *get() const noexcept { return handle_.get(); }
    hnf_matrix *get() noexcept { return handle_.get(); }

    // Reads a matrix of integers, by default in whatever format it has.
    static matrix parse(std::string_view text, std::uint32_t format = HNF_FORMAT_DETECT) {
        hnf_matrix *read = nullptr;
        detail::check(hnf_matrix_read(text.data(), text.size(), format, 0, 0, &read, nullptr, nullptr));
        return adopt(read);
    }
    static matrix parse(std::string_view text, file_format format) { return parse(text, static_cast<std::uint32_t>(format)); }

    struct triplet {
        std::size_t row, col;
        std::int64_t value;
    };
    // A sparse matrix. Values for the same place are added.
    static matrix from_triplets(std::size_t rows, std::size_t cols, const std::vector<triplet> &triplets) {
        std::vector<std::size_t> i, j;
        std::vector<std::int64_t> values;
        for (const triplet &t : triplets) {
            i.push_back(t.row);
            j.push_back(t.col);
            values.push_back(t.value);
        }
        return adopt(detail::output<hnf_matrix *>(hnf_matrix_from_triplets, rows, cols, values.size(), i.data(),
                                                  j.data(), values.data()));
    }

    // The shape.
    std::size_t rows() const noexcept { return hnf_matrix_rows(get()); }
    std::size_t cols() const noexcept { return hnf_matrix_cols(get()); }
    // Gets or sets one entry, counting from 0.
    inline integer operator()(std::size_t row, std::size_t col) const;
    inline void set(std::size_t row, std::size_t col, const integer &value);

    // Row after row. Throws if an entry does not fit.
    std::vector<std::int64_t> to_i64() const {
        std::vector<std::int64_t> entries(rows() * cols());
        detail::check(hnf_matrix_to_i64(get(), entries.data(), entries.size()));
        return entries;
    }
    // The text in a format, without a final line break.
    std::string to_string(std::uint32_t format = HNF_FORMAT_BRACKETS) const {
        return detail::create<char>(hnf_matrix_write, get(), format).get();
    }
    std::string to_string(file_format format) const { return to_string(static_cast<std::uint32_t>(format)); }
    // The contents of a file in any format, HNF_FORMAT_NPY included.
    std::string to_bytes(std::uint32_t format) const {
        char *bytes = nullptr;
        auto length = detail::output<std::size_t>(hnf_matrix_write_bytes, get(), nullptr, format, &bytes);
        return {detail::owned<char>(bytes).get(), length};
    }
    std::string to_bytes(file_format format) const { return to_bytes(static_cast<std::uint32_t>(format)); }

    // This matrix divided by a positive integer. hnf_matrix_from_fraction lists the functions that take fractions.
    inline matrix over(const integer &denominator) const;
    // The entries times denominator(), which is the least positive number that makes them all integers.
    matrix numerators() const { return parts().first; }
    inline integer denominator() const;

    // The transpose.
    matrix transpose() const { return adopt(detail::output<hnf_matrix *>(hnf_matrix_transpose, get())); }

    friend bool operator==(const matrix &a, const matrix &b) {
        return detail::output<bool>(hnf_matrix_equal, a.get(), b.get());
    }
    friend bool operator!=(const matrix &a, const matrix &b) { return !(a == b); }
    friend std::ostream &operator<<(std::ostream &out, const matrix &m) { return out << m.to_string(); }

    // Reads one matrix in nested brackets and stops after it, or else the rest of the stream in any
    // format. A failure sets failbit and leaves the matrix as it was.
    friend std::istream &operator>>(std::istream &in, matrix &m) {
        if (!std::istream::sentry(in)) return in;
        std::string text;
        std::istreambuf_iterator<char> next(in), end;
        bool nested = false;
        for (long depth = 0; !(nested && depth == 0) && next != end; ++next) {
            text += *next;
            depth += (*next == '[') - (*next == ']');
            nested |= depth == 2;
        }
        if (!nested) in.setstate(std::ios::eofbit);
        try {
            m = parse(text);
        } catch (const error &) {
            in.setstate(std::ios::failbit);
        }
        return in;
    }

  private:
    explicit matrix(detail::owned<hnf_matrix> handle) noexcept : handle_(std::move(handle)) {}

    std::pair<matrix, matrix> parts() const {
        hnf_matrix *top = nullptr, *bottom = nullptr;
        detail::check(hnf_matrix_to_fraction(get(), &top, &bottom));
        return {adopt(top), adopt(bottom)};
    }

    static detail::owned<hnf_matrix> from_words(std::size_t rows, std::size_t cols,
                                                const std::vector<std::int64_t> &entries) {
        if (cols == 0 ? !entries.empty() : entries.size() / cols != rows || entries.size() % cols != 0)
            throw error(HNF_ERROR_SHAPE, std::to_string(entries.size()) + " entries do not fill a " +
                                             std::to_string(rows) + " x " + std::to_string(cols) + " matrix");
        return detail::create<hnf_matrix>(hnf_matrix_from_i64, rows, cols, entries.data());
    }

    template <class Rows> static detail::owned<hnf_matrix> from_rows(const Rows &rows) {
        std::vector<std::int64_t> entries;
        std::size_t count = 0, cols = rows.size() == 0 ? 0 : rows.begin()->size();
        for (const auto &row : rows) {
            if (row.size() != cols)
                throw error(HNF_ERROR_SHAPE, "row " + std::to_string(count) + " differs in length from row 0");
            entries.insert(entries.end(), row.begin(), row.end());
            count++;
        }
        return from_words(count, cols, entries);
    }

    detail::owned<hnf_matrix> handle_;
};

// One integer of any size, to pass in and out. It does no arithmetic.
class integer {
  public:
    template <class T, class = std::enable_if_t<std::is_integral_v<T> && sizeof(T) <= 8>>
    integer(T value) : integer(from_word(value)) {}
    explicit integer(const std::string &decimal) : scalar_(1, 1) {
        detail::check(hnf_matrix_set_decimal(scalar_.get(), 0, 0, decimal.c_str()));
    }
    // Limbs of 64 bits, least significant first.
    integer(bool negative, const std::vector<std::uint64_t> &limbs) : scalar_(1, 1) {
        auto size = static_cast<std::int64_t>(limbs.size());
        detail::check(hnf_matrix_set_limbs(scalar_.get(), 0, 0, negative ? -size : size, limbs.data()));
    }
    // An entry of a matrix.
    integer(const matrix &m, std::size_t row, std::size_t col)
        : integer(size_at(m, row, col) < 0, limbs_at(m, row, col)) {}

    bool is_negative() const { return size_at(scalar_, 0, 0) < 0; }
    std::vector<std::uint64_t> limbs() const { return limbs_at(scalar_, 0, 0); }
    std::int64_t to_i64() const { return scalar_.to_i64()[0]; }
    std::string to_string() const { return detail::create<char>(hnf_matrix_get_decimal, get(), 0u, 0u).get(); }
    // The 1 x 1 matrix that the C library takes.
    const hnf_matrix *get() const noexcept { return scalar_.get(); }

    friend bool operator==(const integer &a, const integer &b) { return a.scalar_ == b.scalar_; }
    friend bool operator!=(const integer &a, const integer &b) { return !(a == b); }
    friend std::ostream &operator<<(std::ostream &out, const integer &x) { return out << x.to_string(); }

  private:
    template <class T> static integer from_word(T value) {
        auto word = static_cast<std::uint64_t>(value);
        bool negative = std::is_signed_v<T> && word >> 63;
        return integer(negative, {negative ? 0 - word : word});
    }
    static std::int64_t size_at(const matrix &m, std::size_t row, std::size_t col) {
        return detail::output<std::int64_t>(hnf_matrix_get_size, m.get(), row, col);
    }
    static std::vector<std::uint64_t> limbs_at(const matrix &m, std::size_t row, std::size_t col) {
        std::int64_t size = size_at(m, row, col);
        std::vector<std::uint64_t> limbs(static_cast<std::size_t>(size < 0 ? -size : size));
        detail::check(hnf_matrix_get_limbs(m.get(), row, col, limbs.data(), limbs.size()));
        return limbs;
    }

    matrix scalar_;
};

inline integer matrix::operator()(std::size_t row, std::size_t col) const { return integer(*this, row, col); }

inline void matrix::set(std::size_t row, std::size_t col, const integer &value) {
    std::vector<std::uint64_t> limbs = value.limbs();
    auto size = static_cast<std::int64_t>(limbs.size());
    detail::check(hnf_matrix_set_limbs(get(), row, col, value.is_negative() ? -size : size, limbs.data()));
}

inline matrix matrix::over(const integer &denominator) const {
    return adopt(detail::output<hnf_matrix *>(hnf_matrix_from_fraction, get(), denominator.get()));
}

inline integer matrix::denominator() const { return parts().second(0, 0); }

// The settings for reading a file: `reader().select("A").read(bytes)`.
class reader {
  public:
    reader() : handle_(detail::create<hnf_reader>(hnf_reader_new)) {}

    // Names the format, which settles a text that could be read in two ways.
    reader &format(std::uint32_t value) { return change(hnf_reader_set_format, value); }
    reader &format(file_format value) { return format(static_cast<std::uint32_t>(value)); }
    // Ignores the first lines, and the first columns of a table.
    reader &skip(std::size_t lines, std::size_t columns = 0) { return change(hnf_reader_set_skip, lines, columns); }
    // Takes one of several matrices, by its name or its number from 1.
    reader &select(const std::string &selection) { return change(hnf_reader_set_select, selection.c_str()); }
    // Gives the file's name, whose extension settles whether the first line is a size.
    reader &file_name(const std::string &name) { return change(hnf_reader_set_file_name, name.c_str()); }
    // Takes decimals such as 0.5 to be exact.
    reader &rational(bool value = true) { return change(hnf_reader_set_rational, value); }

    struct reading {
        matrix numerators;
        integer denominator;
        std::uint32_t format;
        std::string notes;
        // `format` as a member of the enumeration.
        file_format found_format() const noexcept { return static_cast<file_format>(format); }
    };
    // Reads a matrix, which may have fractions.
    reading read(std::string_view bytes) const {
        hnf_matrix *top = nullptr, *bottom = nullptr;
        std::uint32_t found = 0;
        auto notes = detail::create<char>(hnf_reader_read, handle_.get(), bytes.data(), bytes.size(), &top, &bottom, &found);
        matrix numerators = matrix::adopt(top), denominator = matrix::adopt(bottom);
        return {std::move(numerators), denominator(0, 0), found, notes.get()};
    }

    const hnf_reader *get() const noexcept { return handle_.get(); }

  private:
    template <class Setter, class... Values> reader &change(Setter setter, Values... values) {
        detail::check(setter(handle_.get(), values...));
        return *this;
    }

    detail::owned<hnf_reader> handle_;
};

// A modulus for each coordinate, with 0 for none: `kernel_modulo(a, moduli{4, 6, 0})`.
class moduli {
  public:
    explicit moduli(std::initializer_list<integer> each) : moduli(std::vector<integer>(each)) {}
    explicit moduli(const std::vector<integer> &each) : row_(1, each.size()) {
        for (std::size_t j = 0; j < each.size(); j++) row_.set(0, j, each[j]);
    }
    const hnf_matrix *get() const noexcept { return row_.get(); }

  private:
    matrix row_;
};

// The settings of an operation: `options().set(convention::row_lower).threads(1)`. A convention
// converts to options by itself.
class options {
  public:
    options() = default;
    options(convention value) { set(value); }

    // Chooses a member of one of the enumerations.
    options &set(convention value) { return choose(hnf_options_set_convention, value); }
    options &set(algorithm value) { return choose(hnf_options_set_algorithm, value); }
    options &set(basis_method value) { return choose(hnf_options_set_basis_method, value); }
    options &set(kernel_basis value) { return choose(hnf_options_set_kernel_basis, value); }
    // Leaves the zero vectors out of a normal form.
    options &drop_zero_vectors(bool drop = true) { return change(hnf_options_set_drop_zero_vectors, drop); }
    // What LLL-reduced means: Lovasz's constant, and the bound on the Gram-Schmidt coefficients.
    options &lll(double delta, double eta = 0.51) { return change(hnf_options_set_lll, delta, eta); }
    // Asks for short answers by LLL in place of canonical ones.
    options &reduced(bool value = true) { return change(hnf_options_set_reduced, value); }
    // LLL uses a transform of determinant +1.
    options &keep_orientation(bool value = true) { return change(hnf_options_set_keep_orientation, value); }
    // The most threads to use; 0 is the default.
    options &threads(std::size_t count) { return change(hnf_options_set_threads, count); }
    // Promises full rank, and that the determinant divides `multiple`. This is trusted.
    options &determinant_multiple(const integer &multiple) {
        return change(hnf_options_set_determinant_multiple, multiple.get());
    }
    // Callbacks for each stage's time, and for progress and interruption. They must not throw.
    options &trace(hnf_trace_callback callback, void *user) { return change(hnf_options_set_trace, callback, user); }
    options &progress(hnf_progress_callback callback, void *user) {
        return change(hnf_options_set_progress, callback, user);
    }

    const hnf_options *get() const noexcept { return handle_.get(); }

  private:
    // Copies share a handle, so each change makes a new one.
    template <class Setter, class... Values> options &change(Setter setter, Values... values) {
        auto changed = detail::create<hnf_options>(hnf_options_clone, get());
        detail::check(setter(changed.get(), values...));
        handle_ = std::move(changed);
        return *this;
    }
    template <class Setter, class Enum> options &choose(Setter setter, Enum value) {
        return change(setter, static_cast<std::uint32_t>(value));
    }

    std::shared_ptr<const hnf_options> handle_;
};

namespace detail {

template <class Function, class... Inputs> matrix one(Function function, const Inputs &...inputs) {
    return matrix::adopt(output<hnf_matrix *>(function, inputs.get()...));
}

template <class Function, class... Inputs> std::pair<matrix, matrix> two(Function function, const Inputs &...inputs) {
    hnf_matrix *first = nullptr, *second = nullptr;
    check(function(inputs.get()..., &first, &second));
    return {matrix::adopt(first), matrix::adopt(second)};
}

// Calls a function whose last arguments are as many matrices as there are `Places`.
template <std::size_t... Places, class Function, class... Inputs>
auto several(std::index_sequence<Places...>, Function function, const Inputs &...inputs) {
    hnf_matrix *results[sizeof...(Places)] = {};
    check(function(inputs.get()..., &results[Places]...));
    return std::tuple(matrix::adopt(results[Places])...);
}

inline std::pair<matrix, integer> fraction(std::pair<matrix, matrix> both) {
    return {std::move(both.first), both.second(0, 0)};
}

// An overload with this parameter takes no bare braces, so `{5}` is still one integer.
template <class Q> using if_moduli = std::enable_if_t<std::is_same_v<Q, moduli>>;

inline std::vector<integer> entries(const matrix &row) {
    std::vector<integer> list;
    for (std::size_t j = 0; j < row.cols(); j++) list.push_back(row(0, j));
    return list;
}

// `ask` writes one answer for each vector. Whether those are rows or columns is not known here, so the
// array has room for either, and the first byte left unwritten marks the end.
template <class Ask> std::vector<bool> answers(const matrix &vectors, Ask ask) {
    constexpr unsigned char unanswered = 2;
    std::vector<unsigned char> bytes(std::max(vectors.rows(), vectors.cols()), unanswered);
    static_assert(sizeof(bool) == 1);
    ask(reinterpret_cast<bool *>(bytes.data()), bytes.size());
    return {bytes.begin(), std::find(bytes.begin(), bytes.end(), unanswered)};
}

} // namespace detail

} // namespace libhnf

#include "hnf/groups.hpp"
#include "hnf/operations.hpp"

#endif
#endif
