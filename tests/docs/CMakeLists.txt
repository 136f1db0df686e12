add_test(
  NAME docs
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/run_documents.sh $<TARGET_FILE_DIR:parapet>
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME docs_runner COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/runner_test.sh $<TARGET_FILE_DIR:parapet>)
add_test(
  NAME docs_files
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/files_test.sh $<TARGET_FILE:parapet>
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
