cmake_minimum_required(VERSION 3.25)
project(delprop VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Fewest input rows to delete so that a query loses k answers")

option(DELPROP_TESTS "Build the tests and benchmarks, which need GoogleTest" OFF)
include(cmake/Compiler.cmake)
include(cmake/Targets.cmake)

foreach(layer grammar base analysis data solver engine daemon editors packaging)
  add_subdirectory(${layer})
endforeach()

if(DELPROP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
