find_package(Catch2 REQUIRED)

add_library(parapet_test_main STATIC main.cpp)
target_link_libraries(parapet_test_main PUBLIC Catch2::Catch2)
target_compile_options(parapet_test_main PUBLIC -O0) # The tests compile for longer than they run.

# parapet_tests(NAME layers...): the program test_NAME, of the sources in this folder.
function(parapet_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(TRANSFORM ARGN PREPEND parapet_ OUTPUT_VARIABLE layers)
  parapet_unite(sources ${CMAKE_CURRENT_SOURCE_DIR})
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE parapet_test_main ${layers})
  target_compile_definitions(test_${name} PRIVATE PARAPET_TEST_DIR="tests/${name}")
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  parapet_warnings(test_${name})
  add_test(NAME ${name} COMMAND test_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(file ${folders})
  cmake_path(GET file PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
