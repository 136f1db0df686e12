parapet_tests(logic logic)
