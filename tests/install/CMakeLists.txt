# Only a release is installed, and only its objects are in ccache for the build through FetchContent.
if(CMAKE_BUILD_TYPE STREQUAL Release)
  foreach(way installed packaged fetched)
    add_test(NAME install_${way}
             COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/install_test.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}
                     -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}"
                     "-DCMAKE_CXX_FLAGS_RELEASE=${CMAKE_CXX_FLAGS_RELEASE}" -DPARAPET_WERROR=${PARAPET_WERROR})
    # Each way that installs writes the build's install_manifest.txt.
    set_tests_properties(install_${way} PROPERTIES RESOURCE_LOCK install_manifest)
  endforeach()
endif()

if(CMAKE_BUILD_TYPE STREQUAL Release AND PARAPET_PYTHON)
  foreach(way wheel cloned lacking)
    add_test(NAME install_python_${way} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/python_test.sh ${way} ${PROJECT_SOURCE_DIR})
    set_tests_properties(install_python_${way} PROPERTIES ENVIRONMENT PARAPET_WERROR=${PARAPET_WERROR})
  endforeach()
endif()
