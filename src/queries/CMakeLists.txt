parapet_layer(queries USES search)
target_compile_definitions(parapet_queries PRIVATE PARAPET_VERSION="${PROJECT_VERSION}")
