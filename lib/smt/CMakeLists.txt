find_library(Z3_LIBRARY z3 REQUIRED)
find_package(Threads REQUIRED)
invgen_library(smt USES logic LINKS ${Z3_LIBRARY} Threads::Threads)
