# The libraries that libparapet.a needs when it is linked. The installed CMake package reads this file too.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(Z3 REQUIRED IMPORTED_TARGET z3)
pkg_check_modules(ISL REQUIRED IMPORTED_TARGET isl)
find_library(FLINT_LIBRARY flint REQUIRED)
find_package(antlr4-runtime REQUIRED)

if(NOT TARGET Parapet::flint)
  add_library(Parapet::flint INTERFACE IMPORTED)
  target_link_libraries(Parapet::flint INTERFACE ${FLINT_LIBRARY})
  # The static runtime saves the dynamic linker's work at each start.
  add_library(Parapet::antlr INTERFACE IMPORTED)
  target_link_libraries(Parapet::antlr INTERFACE $<IF:$<TARGET_EXISTS:antlr4_static>,antlr4_static,antlr4_shared>)
endif()
