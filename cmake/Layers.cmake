# Compiler warnings for the project's own code. GCC 12 reports a false -Wrestrict on `"text" + std::string`.
function(parapet_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
                                           -Wno-missing-field-initializers $<$<BOOL:${PARAPET_WERROR}>:-Werror>)
endfunction()

# parapet_layer(NAME [USES layers...] [PUBLIC libraries...] [PRIVATE libraries...])
#
# Makes the library parapet_NAME of the sources in this folder, less main.cpp. Its headers are included as
# "NAME/file.h", through a folder that holds nothing but a link to this one: a layer sees only the layers that it uses.
function(parapet_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 LAYER "" "" "USES;PUBLIC;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  set(view ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${name} SYMBOLIC)
  list(TRANSFORM LAYER_USES PREPEND parapet_)
  if(sources)
    add_library(parapet_${name} STATIC ${sources})
    target_include_directories(parapet_${name} PUBLIC $<BUILD_INTERFACE:${view}>)
    target_link_libraries(
      parapet_${name}
      PUBLIC ${LAYER_USES} ${LAYER_PUBLIC}
      PRIVATE ${LAYER_PRIVATE})
    parapet_warnings(parapet_${name})
  else()
    add_library(parapet_${name} INTERFACE)
    target_include_directories(parapet_${name} INTERFACE $<BUILD_INTERFACE:${view}>)
    target_link_libraries(parapet_${name} INTERFACE ${LAYER_USES} ${LAYER_PUBLIC})
  endif()
endfunction()
