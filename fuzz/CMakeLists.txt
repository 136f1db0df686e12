# One libFuzzer program, fuzz_NAME, for each NAME.cpp. A target that needs more than the readers names its libraries in
# NAME.cmake.
file(GLOB targets CONFIGURE_DEPENDS *.cpp)
foreach(source ${targets})
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE parapet_model)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  parapet_warnings(fuzz_${name})
  include(${CMAKE_CURRENT_SOURCE_DIR}/${name}.cmake OPTIONAL)
endforeach()
