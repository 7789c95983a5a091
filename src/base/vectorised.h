/* Four doubles at a time. A function marked PLB_VECTORISED is compiled with and without AVX2, and
 * the loader picks one. Both round alike, since neither fuses or reorders operations. */
#pragma once

enum { PLB_N_LANES = 4 };
typedef double PlbFour
    __attribute__((vector_size(PLB_N_LANES * sizeof(double)), aligned(8), may_alias));
#define PLB_FOUR_AT(pointer) (*(const PlbFour *)(pointer))

/* TSan is not ready while the loader picks. ASan's build goes without AVX2, so that the tests can
 * compare the two. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) &&                  \
    !defined(__SANITIZE_ADDRESS__)
#define PLB_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define PLB_VECTORISED
#endif
