parapet_layer(arith USES support PUBLIC PkgConfig::GMP PRIVATE ${FLINT_LIBRARY} PkgConfig::MPFR)
