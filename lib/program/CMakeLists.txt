invgen_library(program USES logic)
