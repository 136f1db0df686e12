parapet_layer(abstraction USES zones pmdp)
# Bounds are computed under a RoundingUp.
target_compile_options(parapet_abstraction PRIVATE -frounding-math -ffp-contract=off)
