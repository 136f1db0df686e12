parapet_tests(arith arith)
