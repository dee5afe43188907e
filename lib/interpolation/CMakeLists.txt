find_package(nlohmann_json REQUIRED)
invgen_library(interpolation USES plot smt sos LINKS nlohmann_json::nlohmann_json)
target_include_directories(invgen_interpolation PUBLIC ${PROJECT_SOURCE_DIR}/include)
