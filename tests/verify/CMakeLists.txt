find_package(nlohmann_json REQUIRED)

parapet_tests(verify certify generator)
target_link_libraries(test_verify PRIVATE nlohmann_json::nlohmann_json)
add_test(NAME verify_program COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/program.sh $<TARGET_FILE_DIR:parapet>
                                     ${CMAKE_CURRENT_SOURCE_DIR}/stored)
