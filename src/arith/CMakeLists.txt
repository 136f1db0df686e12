parapet_layer(arith USES support PUBLIC PkgConfig::GMP PRIVATE Parapet::flint PkgConfig::MPFR)
