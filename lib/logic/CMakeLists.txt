invgen_library(logic USES algebra)
