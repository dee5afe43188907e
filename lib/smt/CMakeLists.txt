find_library(Z3_LIBRARY z3 REQUIRED)
invgen_library(smt USES logic LINKS ${Z3_LIBRARY})
