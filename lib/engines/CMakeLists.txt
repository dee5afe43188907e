invgen_library(engines USES check sos)
