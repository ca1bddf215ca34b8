// The homology of the real projective plane, from its triangulation on six vertices.

#include <array>
#include <hnf.hpp>
#include <iostream>
#include <map>

// H = Z^(cells - rank of the boundary below - rank of the one above), plus the torsion of the one above.
static void print(int degree, std::size_t cells, std::size_t rank_below, const libhnf::matrix &above) {
    std::vector<libhnf::integer> invariants = libhnf::smith(above);
    std::cout << "H" << degree << " = Z^" << cells - rank_below - invariants.size();
    for (const libhnf::integer &order : invariants)
        if (order != 1) std::cout << " + Z/" << order;
    std::cout << '\n';
}

int main() {
    const std::vector<std::array<std::size_t, 3>> triangles = {{0, 1, 2}, {0, 2, 3}, {0, 3, 4}, {0, 4, 5}, {0, 1, 5},
                                                               {1, 2, 4}, {2, 3, 5}, {1, 3, 4}, {2, 4, 5}, {1, 3, 5}};
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> edge;
    libhnf::matrix d1(15, 6), d2(triangles.size(), 15);
    for (std::size_t u = 0, count = 0; u < 6; u++)
        for (std::size_t v = u + 1; v < 6; v++, count++) {
            edge[{u, v}] = count;
            d1.set(count, u, -1);
            d1.set(count, v, 1);
        }
    for (std::size_t t = 0; t < triangles.size(); t++) {
        auto [a, b, c] = triangles[t];
        d2.set(t, edge[{b, c}], 1);
        d2.set(t, edge[{a, c}], -1);
        d2.set(t, edge[{a, b}], 1);
    }
    print(0, d1.cols(), 0, d1);
    print(1, d2.cols(), libhnf::rank(d1), d2);
    print(2, d2.rows(), libhnf::rank(d2), {});
}
