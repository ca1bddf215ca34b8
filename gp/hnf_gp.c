// The functions of hnf/pari.h as symbols that GP can install. PARI's own come from the running gp.

#include <hnf/pari.h>

GEN hnf_gp_mathnf(GEN a, long flag) { return hnf_pari_mathnf(a, flag); }
GEN hnf_gp_matsnf(GEN a, long flag) { return hnf_pari_matsnf(a, flag); }
GEN hnf_gp_matkerint(GEN a) { return hnf_pari_matkerint(a); }
GEN hnf_gp_qflll(GEN a, long flag) { return hnf_pari_qflll(a, flag); }
