option(DELPROP_FUZZ "Link the fuzz targets with libFuzzer, as scripts/fuzz does" OFF)

# delprop_fuzzer(NAME target...): the program fuzz_NAME, from NAME_fuzz.cc. Without libFuzzer it is a test that
# replays corpus/NAME, where the seeds and the past findings are.
function(delprop_fuzzer name)
  add_executable(fuzz_${name} ${name}_fuzz.cc)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  if(DELPROP_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(fuzz_${name} PRIVATE delprop_fuzz_replay)
    add_test(NAME fuzz_${name} COMMAND fuzz_${name} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
  endif()
endfunction()

add_library(delprop_fuzz_replay OBJECT replay.cc)

delprop_fuzzer(delimited delprop_data)
delprop_fuzzer(diagnostics delprop_analysis)
delprop_fuzzer(framing delprop_rpc)
delprop_fuzzer(sql delprop_analysis)
