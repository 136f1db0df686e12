add_library(parapet_headers INTERFACE)
target_include_directories(parapet_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

parapet_layer(queries USES headers abstraction encodings model regions solvers)
target_compile_definitions(parapet_queries PRIVATE PARAPET_VERSION="${PROJECT_VERSION}")
