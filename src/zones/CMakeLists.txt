parapet_layer(zones USES model regions)
