# The libraries that libparapet.a needs when it is linked. The installed CMake package reads this file too.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr)
pkg_check_modules(Z3 REQUIRED IMPORTED_TARGET z3)
pkg_check_modules(ISL REQUIRED IMPORTED_TARGET isl)
# These two have no CMake package or pkg-config file that all distributions ship.
find_path(FLINT_INCLUDE_DIR flint/flint.h REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR4_LIBRARY antlr4-runtime REQUIRED)

if(NOT TARGET Parapet::flint)
  add_library(Parapet::flint INTERFACE IMPORTED)
  target_include_directories(Parapet::flint INTERFACE ${FLINT_INCLUDE_DIR})
  target_link_libraries(Parapet::flint INTERFACE ${FLINT_LIBRARY})

  # The static runtime saves the dynamic linker's work at each start, but cannot go into a shared library.
  cmake_path(REPLACE_EXTENSION ANTLR4_LIBRARY ${CMAKE_STATIC_LIBRARY_SUFFIX} OUTPUT_VARIABLE ANTLR4_ARCHIVE)
  if(NOT EXISTS ${ANTLR4_ARCHIVE})
    set(ANTLR4_ARCHIVE ${ANTLR4_LIBRARY})
  endif()
  add_library(Parapet::antlr INTERFACE IMPORTED)
  target_link_libraries(
    Parapet::antlr INTERFACE $<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${ANTLR4_ARCHIVE},${ANTLR4_LIBRARY}>)
endif()
