find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

parapet_layer(cli USES report queries PRIVATE CLI11::CLI11 spdlog::spdlog ${FLINT_LIBRARY})
if(TARGET parapet_certify)
  target_link_libraries(parapet_cli PRIVATE parapet_certify)
  target_compile_definitions(parapet_cli PRIVATE PARAPET_CERTIFY)
endif()

add_executable(parapet main.cpp)
target_link_libraries(parapet PRIVATE parapet_cli)
parapet_warnings(parapet)

# What scripts/run builds.
add_custom_target(programs DEPENDS parapet $<TARGET_NAME_IF_EXISTS:parapet-verify>)
