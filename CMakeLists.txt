cmake_minimum_required(VERSION 3.25)
if(SKBUILD)
  include(cmake/Pip.cmake)
endif()
project(
  Parapet
  VERSION 0.2.0
  DESCRIPTION "Exact verification of probabilistic timed automata with unknown probabilities and clock bounds"
  LANGUAGES CXX)

option(PARAPET_PROGRAMS "Build the programs and the install rules, besides the library" ${PROJECT_IS_TOP_LEVEL})
option(PARAPET_TESTS "Build the tests" ${PARAPET_PROGRAMS})
option(PARAPET_PYTHON "Build the Python package too, for a Python that has nanobind" OFF)
option(PARAPET_UNITY "Compile each folder as one unit: quicker from scratch, slower after an edit" ON)
option(PARAPET_WERROR "Treat compiler warnings as errors" OFF)
option(PARAPET_FUZZ "Build the fuzz targets, and everything with sanitizers (needs clang)" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The programs and the Python module are linked from the same objects. With hidden symbols, position-independent code
# is inlined and called as directly as a program's.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/Dependencies.cmake)
include(cmake/AntlrTool.cmake)
find_package(nlohmann_json REQUIRED)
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
  src/nra
  src/regions
  src/zones
  src/pmdp
  src/abstraction
  encodings
  src/checkers
  src/search
  src/queries
  src/certify)
  add_subdirectory(${layer})
endforeach()
parapet_library()

if(PARAPET_PROGRAMS)
  add_subdirectory(src/report)
  add_subdirectory(src/cli)
  add_subdirectory(packaging)
else()
  # Another project builds only what it links.
  set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
endif()

if(PARAPET_PYTHON)
  add_subdirectory(python)
endif()

if(PARAPET_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PARAPET_FUZZ)
  add_subdirectory(fuzz)
endif()
