if(NOT PARAPET_PYTHON)
  return()
endif()

find_package(Python REQUIRED)

# The package is the one that this build has put together.
file(GLOB files CONFIGURE_DEPENDS *_test.py)
foreach(file ${files})
  cmake_path(GET file STEM name)
  string(REGEX REPLACE "_test$" "" name python_${name})
  add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -m pytest --quiet ${file} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endforeach()
