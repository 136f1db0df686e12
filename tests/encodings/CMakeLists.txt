parapet_tests(encodings encodings)
