parapet_layer(verify USES model PRIVATE nlohmann_json::nlohmann_json)

add_executable(parapet-verify main.cpp)
target_link_libraries(parapet-verify PRIVATE parapet_verify)
parapet_warnings(parapet-verify)
