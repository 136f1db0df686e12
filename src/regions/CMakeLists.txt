parapet_layer(regions USES solvers PRIVATE PkgConfig::ISL)
