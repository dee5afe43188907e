find_library(FLINT_LIBRARY flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
invgen_library(algebra USES support LINKS ${FLINT_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY})
