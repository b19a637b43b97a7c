cdef extern from "<float.h>" nogil:
    const double EPS "DBL_EPSILON"
    const double TINY "DBL_MIN"
    const double SUBNORMAL "(DBL_MIN * DBL_EPSILON)"
    const double LARGEST "DBL_MAX"

cdef extern from "<math.h>" nogil:
    const double NAN "((double) NAN)"
    const double INFINITY "((double) INFINITY)"

cdef extern from *:
    """
    #include <limits.h> /* which defines __GLIBC__ */
    #if defined(__GNUC__) && !defined(__clang__) && defined(__x86_64__) \\
        && defined(__GLIBC__) && !defined(MONOTONE_NO_AVX2)
    #define MONOTONE_VECTORISED __attribute__((target_clones("avx2", "default"))) void
    #else
    #define MONOTONE_VECTORISED void
    #endif
    """
    # The return type of a dense loop. It is `void`, and asks GCC for a second copy of
    # the function with AVX2 instructions, which is used if the processor has them.
    ctypedef void vectorised "MONOTONE_VECTORISED"

cdef extern from * nogil:
    enum:
        BLOCK_OF_QUERIES "MONOTONE_BLOCK_OF_QUERIES"
        SMALL_CALL "MONOTONE_SMALL_CALL"
        MOST_AXES "MONOTONE_MOST_AXES"
        INNER "MONOTONE_INNER"
        FIRST "MONOTONE_FIRST"
        LAST "MONOTONE_LAST"
        LEAST "MONOTONE_LEAST"
        GREATEST "MONOTONE_GREATEST"
        LAST_VALUE "MONOTONE_LAST_VALUE"
        LAST_SLOPE "MONOTONE_LAST_SLOPE"
        ANCHORS "MONOTONE_ANCHORS"
