# Nearly every unit includes these, and would spend a fifth of its time on them. clang-tidy runs without them, and
# so finds a missing include.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/headers.cc CONTENT "")
add_library(delprop_headers OBJECT ${PROJECT_BINARY_DIR}/headers.cc)
target_link_libraries(delprop_headers PRIVATE Boost::headers fmt::fmt Threads::Threads)
target_precompile_headers(delprop_headers PRIVATE
  <algorithm> <chrono> <filesystem> <functional> <map> <memory> <optional> <ranges> <set> <stop_token> <string>
  <unordered_map> <variant> <vector> <boost/multiprecision/cpp_int.hpp> <fmt/format.h>)

# delprop_library(NAME [FOLDERS dir...] LINKS target...): a static library of every .cc file in the folders; by
# default, in the current folder and all below it.
# A folder compiles as one unit, since headers take longer than the code that uses them; so file-local
# names must differ between the files of a folder.
function(delprop_library name)
  cmake_parse_arguments(ARG "" "" "FOLDERS;LINKS" ${ARGN})
  if(NOT ARG_FOLDERS)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cc)
    list(TRANSFORM sources PREPEND ./)
    list(TRANSFORM sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE ARG_FOLDERS)
    list(TRANSFORM ARG_FOLDERS REPLACE "^\\./" "")
    list(REMOVE_DUPLICATES ARG_FOLDERS)
  endif()
  add_library(${name} STATIC)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARG_FOLDERS)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
    target_sources(${name} PRIVATE ${sources})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name} PUBLIC ${ARG_LINKS})
  target_precompile_headers(${name} REUSE_FROM delprop_headers)
endfunction()

# delprop_test(NAME LINKS target...): a GoogleTest program of every *_test.cc file in the current folder.
# It too compiles as one unit, and unoptimised.
function(delprop_test name)
  cmake_parse_arguments(ARG "" "" "LINKS" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS *_test.cc)
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PRIVATE ${ARG_LINKS} GTest::gtest_main GTest::gmock)
  add_test(NAME ${name} COMMAND ${name})
endfunction()
