target_sources(fuzz_certificate PRIVATE ${PROJECT_SOURCE_DIR}/tests/verify/tampering.cpp)
target_link_libraries(fuzz_certificate PRIVATE parapet_verify nlohmann_json::nlohmann_json)
