# Debian keeps each LLVM under a prefix of its own. Clang's CMake package is not used, as it fails
# unless every Clang tool is installed.
set(INVGEN_LLVM_PREFIX /usr/lib/llvm-19 CACHE PATH "Where LLVM 19 and Clang 19 are installed")
find_path(CLANG_INCLUDE_DIR clang/AST/ASTContext.h HINTS ${INVGEN_LLVM_PREFIX}/include REQUIRED)
find_library(CLANG_LIBRARY clang-cpp HINTS ${INVGEN_LLVM_PREFIX}/lib REQUIRED)
find_library(LLVM_LIBRARY NAMES LLVM-19 LLVM HINTS ${INVGEN_LLVM_PREFIX}/lib REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

invgen_library(frontend USES program
               LINKS ${CLANG_LIBRARY} ${LLVM_LIBRARY} nlohmann_json::nlohmann_json Threads::Threads
                     ${CMAKE_DL_LIBS})

file(GLOB clang_sources CONFIGURE_DEPENDS clang/*.cpp)
# g++ 12 sees a null `this` in Clang's own inline functions.
set_source_files_properties(${clang_sources} PROPERTIES COMPILE_OPTIONS
                            "-isystem;${CLANG_INCLUDE_DIR};-Wno-nonnull")
set_source_files_properties(clang/CommandLine.cpp PROPERTIES COMPILE_DEFINITIONS
                            "INVGEN_MULTIARCH=\"${CMAKE_LIBRARY_ARCHITECTURE}\"")
set_source_files_properties(clang/Reader.cpp PROPERTIES COMPILE_DEFINITIONS
                            "INVGEN_LLVM_PREFIX=\"${INVGEN_LLVM_PREFIX}\"")
