find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

# Any test may link this, and include "differential/generator/Generator.h".
file(GLOB sources CONFIGURE_DEPENDS generator/*.cpp)
add_library(invgen_random_programs STATIC ${sources})
invgen_compile_by_folder(invgen_random_programs)
target_compile_options(invgen_random_programs PRIVATE -O0)
target_include_directories(invgen_random_programs PRIVATE ${PROJECT_SOURCE_DIR}/lib
                           INTERFACE ${PROJECT_SOURCE_DIR}/test)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(differential_test ${sources})
invgen_compile_by_folder(differential_test)
target_compile_options(differential_test PRIVATE -O0)
target_compile_definitions(differential_test PRIVATE INVGEN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(differential_test PRIVATE invgen_random_programs invgen_driver CLI11::CLI11
                                                fmt::fmt)
add_test(NAME differential COMMAND differential_test --compiler=${CMAKE_C_COMPILER})

# Engines that have no time make no mistake, and that must not count as a pass.
add_test(NAME differential.idle COMMAND differential_test --compiler=${CMAKE_C_COMPILER} --count=20
                                        --seconds=1e-9)
set_tests_properties(differential.idle PROPERTIES PASS_REGULAR_EXPRESSION "all: too few refuted")
