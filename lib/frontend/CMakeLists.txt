# Debian keeps each LLVM under a prefix of its own. Clang's CMake package is not used, as it fails
# unless every Clang tool is installed.
set(INVGEN_LLVM_PREFIX /usr/lib/llvm-19 CACHE PATH "Where LLVM 19 and Clang 19 are installed")
find_path(CLANG_INCLUDE_DIR clang/AST/ASTContext.h HINTS ${INVGEN_LLVM_PREFIX}/include REQUIRED)

# Linked statically: loading the shared libraries takes longer than verifying a small file.
set(clang_libraries Tooling Frontend Driver Parse Serialization Sema APINotes Edit Analysis
                    ASTMatchers AST Lex Basic Support)
list(TRANSFORM clang_libraries REPLACE ".+" "${INVGEN_LLVM_PREFIX}/lib/libclang\\0.a")
execute_process(COMMAND ${INVGEN_LLVM_PREFIX}/bin/llvm-config --link-static --libfiles
                        frontendopenmp frontenddriver option profiledata windowsdriver
                OUTPUT_VARIABLE llvm_libraries COMMAND_ERROR_IS_FATAL ANY)
separate_arguments(llvm_libraries UNIX_COMMAND "${llvm_libraries}")
find_library(ZLIB_LIBRARY NAMES libz.so.1 z REQUIRED)
find_library(ZSTD_LIBRARY NAMES libzstd.so.1 zstd REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

invgen_library(frontend USES program
               LINKS ${clang_libraries} ${llvm_libraries} ${ZLIB_LIBRARY} ${ZSTD_LIBRARY}
                     nlohmann_json::nlohmann_json Threads::Threads ${CMAKE_DL_LIBS})

target_include_directories(invgen_frontend SYSTEM PRIVATE ${CLANG_INCLUDE_DIR})
target_compile_definitions(invgen_frontend PRIVATE INVGEN_MULTIARCH="${CMAKE_LIBRARY_ARCHITECTURE}"
                                                   INVGEN_LLVM_PREFIX="${INVGEN_LLVM_PREFIX}")
# g++ 12 sees a null `this` in Clang's own inline functions.
target_compile_options(invgen_frontend PRIVATE -Wno-nonnull)
