# The Python package. pip installs it. Any other build puts it together in its folder python/, for PYTHONPATH.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

add_subdirectory(native)
# nanobind's own sources have flags that clang-tidy does not know, and that it would lend to files outside this build.
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)
nanobind_add_module(_native NB_DOMAIN parapet NB_SUPPRESS_WARNINGS module.cpp)
set_target_properties(_native PROPERTIES EXPORT_COMPILE_COMMANDS ON)
target_link_libraries(_native PRIVATE parapet_native)
parapet_warnings(_native)
# The package runs the programs too.
add_dependencies(_native programs)

if(SKBUILD)
  install(TARGETS _native DESTINATION parapet COMPONENT python)
  install(TARGETS parapet parapet-verify DESTINATION parapet/bin COMPONENT python)
  # A module of its own, so that cvc5 starts without loading the package.
  install(FILES ../src/solvers/cvc5_launcher.py DESTINATION . RENAME parapet_cvc5.py COMPONENT python)
  return()
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/parapet)
set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(CREATE_LINK ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${package}/bin SYMBOLIC)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/parapet parapet/*.py*)
foreach(file ${files})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/parapet/${file} ${package}/${file} SYMBOLIC)
endforeach()
