# The libraries that libparapet.a needs when it is linked. The installed CMake package reads this file too.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr)
pkg_check_modules(Z3 REQUIRED IMPORTED_TARGET z3)
pkg_check_modules(ISL REQUIRED IMPORTED_TARGET isl)
find_library(FLINT_LIBRARY flint REQUIRED)
find_package(antlr4-runtime REQUIRED)

if(NOT TARGET Parapet::flint)
  add_library(Parapet::flint INTERFACE IMPORTED)
  target_link_libraries(Parapet::flint INTERFACE ${FLINT_LIBRARY})
  # The static runtime saves the dynamic linker's work at each start, but cannot go into a shared library.
  add_library(Parapet::antlr INTERFACE IMPORTED)
  if(TARGET antlr4_static)
    target_link_libraries(Parapet::antlr
                          INTERFACE $<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,antlr4_static,antlr4_shared>)
  else()
    target_link_libraries(Parapet::antlr INTERFACE antlr4_shared)
  endif()
endif()
