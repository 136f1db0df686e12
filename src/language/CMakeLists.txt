parapet_layer(language USES arith PRIVATE parapet_grammar nlohmann_json::nlohmann_json)
