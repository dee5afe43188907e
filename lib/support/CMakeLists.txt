invgen_library(support)
