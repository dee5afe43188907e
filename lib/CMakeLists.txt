find_package(fmt REQUIRED)

# One static library a folder. USES names the folders below it, and LINKS the third-party
# libraries that stay inside it.
function(invgen_library name)
  cmake_parse_arguments(ARG "" "" "USES;LINKS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(TRANSFORM ARG_USES PREPEND invgen_)
  add_library(invgen_${name} STATIC ${sources})
  target_include_directories(invgen_${name} PUBLIC ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(invgen_${name} PUBLIC ${ARG_USES} PRIVATE fmt::fmt ${ARG_LINKS})
endfunction()

add_subdirectory(support)

add_subdirectory(algebra)

add_subdirectory(logic)

add_subdirectory(program)

add_subdirectory(smt)

add_subdirectory(check)

add_subdirectory(sdp)

add_subdirectory(sos)

add_subdirectory(plot)

add_subdirectory(interpolation)

add_subdirectory(engines)

add_subdirectory(report)

add_subdirectory(frontend)

add_subdirectory(driver)
