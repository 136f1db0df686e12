parapet_layer(native USES cli)
