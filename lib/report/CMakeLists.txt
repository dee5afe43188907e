find_package(nlohmann_json REQUIRED)
invgen_library(report USES program LINKS nlohmann_json::nlohmann_json)
target_include_directories(invgen_report PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(invgen_report PRIVATE INVGEN_VERSION="${PROJECT_VERSION}")
