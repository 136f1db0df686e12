pkg_check_modules(MD REQUIRED IMPORTED_TARGET libmd)

parapet_layer(report USES headers language PRIVATE nlohmann_json::nlohmann_json PkgConfig::MD)
