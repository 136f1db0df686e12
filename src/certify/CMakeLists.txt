parapet_layer(certify USES queries verify PRIVATE nlohmann_json::nlohmann_json)
