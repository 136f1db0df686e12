parapet_tests(solvers solvers)
set_tests_properties(solvers PROPERTIES ENVIRONMENT PARAPET_CVC5_LAUNCHER=${PROJECT_BINARY_DIR}/bin/parapet-cvc5)
