parapet_layer(search USES checkers)
# The guesses that steer a search have the same digits on every machine.
target_compile_options(parapet_search PRIVATE -ffp-contract=off)
