parapet_layer(search USES checkers)
