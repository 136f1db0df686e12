parapet_tests(model model)
