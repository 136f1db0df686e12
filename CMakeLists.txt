cmake_minimum_required(VERSION 3.25)
project(
  Parapet
  VERSION 0.1.0
  DESCRIPTION "Exact verification of probabilistic timed automata with unknown probabilities and clock bounds"
  LANGUAGES CXX)

option(PARAPET_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PARAPET_WERROR "Treat compiler warnings as errors" OFF)
option(PARAPET_FUZZ "Build the fuzz targets, and everything with sanitizers (needs clang)" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

if(PARAPET_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=undefined)
  add_link_options(-fsanitize=address,undefined)
endif()

# A layer uses only layers that come before it.
foreach(
  layer
  grammar
  src/support
  src/arith
  src/logic
  src/language
  src/model
  src/verify
  src/solvers
  src/regions
  src/zones
  src/pmdp
  src/abstraction
  encodings
  src/queries
  src/certify
  src/report
  src/cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${layer}/CMakeLists.txt)
    add_subdirectory(${layer})
  endif()
endforeach()

if(PARAPET_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PARAPET_FUZZ)
  add_subdirectory(fuzz)
endif()
