# Finds ANTLR's tool, and refuses one whose code the runtime in ANTLR4_INCLUDE_DIR cannot run. From 4.10 on, the two must
# agree in their major and minor version. The older ones all work together, and their runtimes have no Version.h.
find_program(ANTLR4_PROGRAM antlr4 REQUIRED)

block()
  execute_process(COMMAND ${ANTLR4_PROGRAM} OUTPUT_VARIABLE usage ERROR_VARIABLE usage)
  if(NOT usage MATCHES "Version ([0-9]+\\.[0-9]+)")
    message(FATAL_ERROR "${ANTLR4_PROGRAM} does not tell its version. It printed:\n${usage}")
  endif()
  set(tool ${CMAKE_MATCH_1})

  set(runtime "older than 4.10")
  if(EXISTS ${ANTLR4_INCLUDE_DIR}/Version.h)
    file(READ ${ANTLR4_INCLUDE_DIR}/Version.h header)
    string(REGEX REPLACE ".*#define ANTLRCPP_VERSION_MAJOR +([0-9]+).*#define ANTLRCPP_VERSION_MINOR +([0-9]+).*" "\\1.\\2"
                         runtime "${header}")
  endif()

  if(NOT tool STREQUAL runtime AND (tool VERSION_GREATER_EQUAL 4.10 OR EXISTS ${ANTLR4_INCLUDE_DIR}/Version.h))
    message(
      FATAL_ERROR
        "ANTLR's tool does not match its runtime:\n"
        "  the tool ${ANTLR4_PROGRAM} is ${tool}\n"
        "  the runtime in ${ANTLR4_INCLUDE_DIR} is ${runtime}\n"
        "Install both in one version, or name a tool that matches with -DANTLR4_PROGRAM=PATH.")
  endif()
endblock()
