add_library(parapet_headers INTERFACE)
target_include_directories(parapet_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

parapet_layer(checkers USES headers abstraction encodings model regions solvers)
# The guesses that steer a search have the same digits on every machine.
target_compile_options(parapet_checkers PRIVATE -ffp-contract=off)
