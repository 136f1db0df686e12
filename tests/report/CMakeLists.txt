parapet_tests(report report)
target_link_libraries(test_report PRIVATE nlohmann_json::nlohmann_json)
