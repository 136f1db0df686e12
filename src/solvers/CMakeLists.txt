parapet_layer(solvers USES logic PRIVATE PkgConfig::Z3)
