# Compiler warnings for the project's own code. GCC 12 reports a false -Wrestrict on `"text" + std::string`, and takes a
# source that a unit includes for a header.
function(parapet_warnings target)
  target_compile_options(
    ${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${PARAPET_WERROR}>:-Werror>
                      "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-subobject-linkage>")
endfunction()

# parapet_unite(LIST PREFIX): with PARAPET_UNITY, replaces the sources in LIST by one for each folder, which includes
# them under PREFIX. So names in anonymous namespaces are unique in a folder. Unlike CMake's own unity files these name no
# absolute path, so ccache knows them again in another checkout.
function(parapet_unite list prefix)
  if(NOT PARAPET_UNITY)
    return()
  endif()
  set(units)
  foreach(source ${${list}})
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE name)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE unit)
    cmake_path(REPLACE_FILENAME unit unit.cpp)
    list(APPEND units ${unit})
    string(APPEND text_of_${unit} "#include \"${prefix}/${name}\"  // NOLINT(bugprone-suspicious-include)\n")
  endforeach()
  list(REMOVE_DUPLICATES units)
  foreach(unit ${units})
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/units/${unit} CONTENT "${text_of_${unit}}")
  endforeach()
  list(TRANSFORM units PREPEND ${PROJECT_BINARY_DIR}/units/)
  set(${list} ${units} PARENT_SCOPE)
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
  parapet_unite(sources ${name})
  add_library(parapet_${name} STATIC ${sources})
  target_include_directories(parapet_${name} PUBLIC $<BUILD_INTERFACE:${view}>)
  target_link_libraries(
    parapet_${name}
    PUBLIC ${LAYER_USES} ${LAYER_PUBLIC}
    PRIVATE ${LAYER_PRIVATE})
  parapet_warnings(parapet_${name})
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
                                                PkgConfig::MPFR Threads::Threads)
endfunction()
