parapet_tests(regions regions)
