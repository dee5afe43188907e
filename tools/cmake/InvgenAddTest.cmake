# invgen_add_test(<target> [TIMEOUT <seconds>] [OPTIONS <option>...] [SOURCES <file>...])
#
# Adds the test invgen.<target>.<file> for each C source of the target, or for each of SOURCES.
# The files are read with the flags that the target is compiled with. A test passes if all the
# properties of its file are proved, and is skipped if the file has none.
function(invgen_add_test target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "TIMEOUT" "OPTIONS;SOURCES")
  if(ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "invgen_add_test: unknown arguments: ${ARG_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT TARGET ${target})
    message(FATAL_ERROR "invgen_add_test: there is no target '${target}'")
  endif()
  if(ARG_TIMEOUT)
    list(APPEND ARG_OPTIONS --timeout=${ARG_TIMEOUT})
  endif()

  set(directory ${CMAKE_CURRENT_SOURCE_DIR})
  if(NOT ARG_SOURCES)
    get_target_property(directory ${target} SOURCE_DIR)
    get_target_property(ARG_SOURCES ${target} SOURCES)
    list(FILTER ARG_SOURCES INCLUDE REGEX "\\.c$")
  endif()
  if(NOT ARG_SOURCES)
    message(FATAL_ERROR "invgen_add_test: '${target}' has no C source")
  endif()

  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS ON)
  foreach(source IN LISTS ARG_SOURCES)
    get_filename_component(source "${source}" ABSOLUTE BASE_DIR "${directory}")
    file(RELATIVE_PATH name "${directory}" "${source}")
    set(name "invgen.${target}.${name}")
    add_test(NAME "${name}" WORKING_DIRECTORY "${CMAKE_SOURCE_DIR}"
             COMMAND invgen::cli -p "${CMAKE_BINARY_DIR}" ${ARG_OPTIONS} "${source}")
    set_tests_properties("${name}" PROPERTIES LABELS invgen PROCESSORS 2
                         SKIP_REGULAR_EXPRESSION ": error: no property to check: add ")
  endforeach()
endfunction()
