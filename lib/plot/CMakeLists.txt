invgen_library(plot USES sos)
