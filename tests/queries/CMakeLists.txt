parapet_tests(queries queries)
