find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

add_executable(differential_test Comparison.cpp Expressions.cpp Generator.cpp Main.cpp Native.cpp)
target_compile_options(differential_test PRIVATE -O0)
target_compile_definitions(differential_test PRIVATE INVGEN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(differential_test PRIVATE invgen_driver CLI11::CLI11 fmt::fmt)
add_test(NAME differential COMMAND differential_test --compiler=${CMAKE_C_COMPILER})
