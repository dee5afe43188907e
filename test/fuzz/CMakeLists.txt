function(invgen_fuzzer name source library)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${library})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endfunction()

invgen_fuzzer(smtlib_fuzzer SmtLibFuzzer.cpp invgen_smt)

# Annotations need nothing of Clang's, so their sources are compiled here without it.
set(lib ${PROJECT_SOURCE_DIR}/lib)
file(GLOB annotation_sources ${lib}/frontend/acsl/*.cpp ${lib}/frontend/syntax/*.cpp)
invgen_fuzzer(annotation_fuzzer AnnotationFuzzer.cpp invgen_algebra)
target_sources(annotation_fuzzer PRIVATE ${annotation_sources} ${lib}/program/Expr.cpp
                                         ${lib}/program/Type.cpp)
