// Prints the rank of an SMS file modulo 65521 by LinBox's sparse elimination, and its seconds.

#include <chrono>
#include <fstream>
#include <givaro/modular.h>
#include <iostream>
#include <linbox/algorithms/gauss.h>
#include <linbox/matrix/sparse-matrix.h>

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    using Field = Givaro::Modular<double>;
    const Field field(65521);
    std::ifstream file(argv[1]);
    LinBox::MatrixStream<Field> stream(field, file);
    LinBox::GaussDomain<Field>::Matrix a(stream);

    const auto start = std::chrono::steady_clock::now();
    std::size_t rank = 0;
    LinBox::GaussDomain<Field>(field).rankInPlace(rank, a);
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << rank << ' ' << seconds.count() << '\n';
}
