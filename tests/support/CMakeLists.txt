parapet_tests(support support)
