add_library(parapet_generator STATIC generator/random_model.cpp)
target_include_directories(parapet_generator PUBLIC generator)
parapet_warnings(parapet_generator)

parapet_tests(random queries generator)
