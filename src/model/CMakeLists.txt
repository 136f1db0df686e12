parapet_layer(model USES language logic)
