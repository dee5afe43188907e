function(invgen_fuzzer name source library)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${library})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endfunction()

invgen_fuzzer(smtlib_fuzzer SmtLibFuzzer.cpp invgen_smt)
