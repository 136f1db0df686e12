parapet_tests(pmdp pmdp)
