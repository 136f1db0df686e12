parapet_tests(zones zones)
