parapet_layer(zones USES model regions)
# At -O2 GCC vectorises only loops of a known length.
target_compile_options(parapet_zones PRIVATE $<$<CONFIG:Release>:-O3>)
