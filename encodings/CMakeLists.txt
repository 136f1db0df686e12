parapet_layer(encodings USES pmdp logic)
