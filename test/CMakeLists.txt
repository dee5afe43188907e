find_package(GTest REQUIRED)

# One test program for the sources of a folder, which mirrors a folder of lib/.
function(invgen_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_test ${sources})
  target_compile_options(${name}_test PRIVATE -O0)
  target_compile_definitions(${name}_test PRIVATE INVGEN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_include_directories(${name}_test PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${name}_test PRIVATE GTest::gtest_main ${ARGN})
  add_test(NAME ${name} COMMAND ${name}_test)
endfunction()
invgen_unit_tests(support invgen_support)

invgen_unit_tests(sdp invgen_sdp)

invgen_unit_tests(algebra invgen_algebra)

invgen_unit_tests(logic invgen_logic)

invgen_unit_tests(smt invgen_smt)

invgen_unit_tests(sos invgen_sos)

invgen_unit_tests(run invgen_engines invgen_frontend)

add_subdirectory(differential)

invgen_unit_tests(interpolation invgen_interpolation)

invgen_unit_tests(plot invgen_plot)

invgen_unit_tests(frontend invgen_frontend)

invgen_unit_tests(program invgen_frontend invgen_smt)

invgen_unit_tests(engines invgen_engines invgen_frontend)

if(INVGEN_FUZZ)
  add_subdirectory(fuzz)
endif()

invgen_unit_tests(driver invgen_driver)
add_subdirectory(cli)
