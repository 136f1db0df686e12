parapet_tests(abstraction queries)
