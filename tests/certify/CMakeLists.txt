parapet_tests(certify certify generator)
