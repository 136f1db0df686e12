parapet_layer(pmdp USES regions)
