parapet_layer(nra USES solvers)
