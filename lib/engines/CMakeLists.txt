invgen_library(engines USES check interpolation sos)
