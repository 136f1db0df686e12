parapet_tests(language language)
