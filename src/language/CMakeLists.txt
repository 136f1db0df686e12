parapet_layer(language USES arith)
