parapet_layer(cli USES report PRIVATE CLI11::CLI11 spdlog::spdlog ${FLINT_LIBRARY})

if(TARGET parapet_queries)
  add_executable(parapet main.cpp)
  target_link_libraries(parapet PRIVATE parapet_cli parapet_queries)
  parapet_warnings(parapet)
endif()
