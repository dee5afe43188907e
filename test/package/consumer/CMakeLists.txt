# A project that uses invgen as any other would.
cmake_minimum_required(VERSION 3.25)
project(consumer C CXX)

if(INVGEN_URL)
  include(FetchContent)
  FetchContent_Declare(invgen GIT_REPOSITORY ${INVGEN_URL} GIT_TAG ${INVGEN_COMMIT})
  FetchContent_MakeAvailable(invgen)
else()
  find_package(invgen 1.0 REQUIRED)
endif()

add_library(firmware counter.c plain.c)
target_compile_definitions(firmware PRIVATE LIMIT=${LIMIT})
enable_testing()
invgen_add_test(firmware TIMEOUT 300)

add_executable(client Client.cpp)
target_link_libraries(client PRIVATE invgen::invgen)
