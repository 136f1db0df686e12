parapet_layer(regions USES nra PRIVATE PkgConfig::ISL)
