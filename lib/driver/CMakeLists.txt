find_package(nlohmann_json REQUIRED)
invgen_library(driver USES engines frontend report LINKS nlohmann_json::nlohmann_json)
