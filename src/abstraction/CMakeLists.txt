parapet_layer(abstraction USES zones pmdp)
