parapet_tests(cli cli)
add_test(NAME cli_end_to_end COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end.sh $<TARGET_FILE:parapet>
                                     ${PROJECT_SOURCE_DIR}/examples)
