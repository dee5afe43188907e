find_package(nlohmann_json REQUIRED)
invgen_library(check USES program smt LINKS nlohmann_json::nlohmann_json)
