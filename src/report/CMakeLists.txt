parapet_layer(report USES headers language PRIVATE nlohmann_json::nlohmann_json)
