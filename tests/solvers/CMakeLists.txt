parapet_tests(solvers solvers)
