find_library(FLINT_LIBRARY flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
invgen_library(algebra USES support LINKS ${FLINT_LIBRARY} ${GMP_LIBRARY})
