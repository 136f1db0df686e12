parapet_layer(logic USES arith)
