parapet_layer(support PUBLIC Threads::Threads)
