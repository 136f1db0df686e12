parapet_tests(zones zones)
target_link_libraries(test_zones PRIVATE PkgConfig::ISL)
