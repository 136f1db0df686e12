# For a build by pip, before any compiler is sought: stops with the line that installs what is missing, and uses ccache.
if(PARAPET_ASK_DPKG)
  execute_process(
    COMMAND sh -c ". scripts/setup.sh && require_packages $build_packages"
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    RESULT_VARIABLE is_missing
    ERROR_VARIABLE advice)
  if(is_missing)
    message(FATAL_ERROR "${advice}If you have them from elsewhere, set PARAPET_ASK_DPKG=OFF in the environment.")
  endif()
endif()

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM)
  # With relative paths in its keys, ccache serves pip's copy of the project from the checkout's build.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${CMAKE_CURRENT_SOURCE_DIR} ${CCACHE_PROGRAM})
endif()
