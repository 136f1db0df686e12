parapet_tests(report report)
target_link_libraries(test_report PRIVATE nlohmann_json::nlohmann_json)
add_test(NAME report_in_browser COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/browser_test.sh $<TARGET_FILE_DIR:parapet>
                                        ${PROJECT_SOURCE_DIR}/examples)
