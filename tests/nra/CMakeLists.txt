parapet_tests(nra nra)
