find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

parapet_layer(cli USES report certify PRIVATE CLI11::CLI11 spdlog::spdlog_header_only Parapet::flint)
# As shared libraries, spdlog and fmt would slow every start, though only -v uses them.
target_compile_definitions(parapet_cli PRIVATE FMT_HEADER_ONLY)

add_executable(parapet main.cpp)
target_link_libraries(parapet PRIVATE parapet_cli)
parapet_warnings(parapet)

# What scripts/run builds.
add_custom_target(programs DEPENDS parapet parapet-verify)
