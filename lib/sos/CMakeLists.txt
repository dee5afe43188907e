invgen_library(sos USES check sdp)
