# End-to-end tests of build/bin/invgen.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

function(invgen_python_test name)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT INVGEN=$<TARGET_FILE:invgen>)
endfunction()

file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module IN LISTS modules)
  cmake_path(GET module STEM stem)
  string(REPLACE test_ cli. name ${stem})
  invgen_python_test(${name} -m unittest ${stem})
endforeach()

# A test is a C file, or a folder with a main.c.
set(top ${PROJECT_SOURCE_DIR}/test/regression)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${top}/*.c)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  if(NOT folder STREQUAL top AND EXISTS ${folder}/main.c)
    set(source ${folder})
  endif()
  file(RELATIVE_PATH name ${top} ${source})
  if(NOT TEST regression.${name})
    invgen_python_test(regression.${name} regression.py ${source})
  endif()
endforeach()
