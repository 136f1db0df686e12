parapet_layer(pmdp USES regions)
# Bounds are computed under a RoundingUp.
target_compile_options(parapet_pmdp PRIVATE -frounding-math -ffp-contract=off)
