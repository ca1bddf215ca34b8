// Loads the library, uses its threads, closes it while they are still awake, and does so again.

#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <hnf.h>
#include <string.h>

enum { N = 120 };

#define LOAD(name)                                                                                 \
    __typeof__(hnf_##name) *name;                                                                  \
    memcpy(&name, &(void *){dlsym(library, "hnf_" #name)}, sizeof name)

int main(int argc, char **argv) {
    static int64_t entries[N * N];
    int64_t first = 0;
    for (uint64_t k = 0, state = 1; k < N * N; k++) entries[k] = (int64_t)(state = state * 6364136223846793005u + 1) >> 56;
    for (int round = 0; round < 20; round++) {
        void *library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
        if (!library) return 1;
        LOAD(matrix_from_i64);
        LOAD(compute);
        LOAD(matrix_get_size);
        LOAD(matrix_free);
        hnf_matrix *a, *h;
        int64_t size;
        if (matrix_from_i64(N, N, entries, &a) || compute(a, NULL, &h) || matrix_get_size(h, N - 1, N - 1, &size)) return 2;
        if (size < 10 || (first && size != first)) return 3;
        first = size;
        matrix_free(a), matrix_free(h);
        if (dlclose(library)) return 4;
    }
    return 0;
}
