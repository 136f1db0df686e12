# Compiler warnings for the project's own code. GCC 12 reports a false -Wrestrict on `"text" + std::string`.
function(parapet_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
                                           -Wno-missing-field-initializers $<$<BOOL:${PARAPET_WERROR}>:-Werror>)
endfunction()

# With CMAKE_UNITY_BUILD, the sources of a folder are compiled as one, which takes a third of the time. So names in
# anonymous namespaces are unique in a folder.
function(parapet_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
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
  add_library(parapet_${name} STATIC ${sources})
  target_include_directories(parapet_${name} PUBLIC $<BUILD_INTERFACE:${view}>)
  target_link_libraries(
    parapet_${name}
    PUBLIC ${LAYER_USES} ${LAYER_PUBLIC}
    PRIVATE ${LAYER_PRIVATE})
  parapet_warnings(parapet_${name})
  parapet_unite(parapet_${name} ${sources})
  set_property(GLOBAL APPEND PROPERTY PARAPET_LAYERS parapet_${name})
endfunction()

# Makes Parapet::parapet, the one archive that other projects link, of the parser and the layers declared so far.
function(parapet_library)
  get_property(objects GLOBAL PROPERTY PARAPET_LAYERS)
  list(TRANSFORM objects REPLACE ".+" "$<TARGET_OBJECTS:\\0>")
  add_library(parapet_library STATIC $<TARGET_OBJECTS:parapet_grammar> ${objects})
  add_library(Parapet::parapet ALIAS parapet_library)
  set_target_properties(parapet_library PROPERTIES OUTPUT_NAME parapet EXPORT_NAME parapet)
  file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/parapet/*.h)
  target_sources(parapet_library PUBLIC FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR}/include FILES ${headers})
  target_compile_features(parapet_library PUBLIC cxx_std_17)
  target_link_libraries(parapet_library PRIVATE Parapet::antlr Parapet::flint PkgConfig::ISL PkgConfig::Z3 PkgConfig::GMP
                                                Threads::Threads)
endfunction()
