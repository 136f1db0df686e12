add_library(parapet_headers INTERFACE)
target_include_directories(parapet_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

parapet_layer(checkers USES headers abstraction encodings model regions solvers)
