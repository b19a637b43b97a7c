cdef extern from "<float.h>" nogil:
    const double EPS "DBL_EPSILON"
    const double TINY "DBL_MIN"
    const double SUBNORMAL "(DBL_MIN * DBL_EPSILON)"
    const double LARGEST "DBL_MAX"

cdef extern from "<math.h>" nogil:
    const double NAN "((double) NAN)"
    const double INFINITY "((double) INFINITY)"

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
