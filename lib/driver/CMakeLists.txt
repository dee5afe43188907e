find_package(nlohmann_json REQUIRED)
invgen_library(driver USES engines frontend interpolation report LINKS nlohmann_json::nlohmann_json)
