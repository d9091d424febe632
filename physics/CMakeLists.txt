cairo_folder(cairo_physics PUBLIC cairo_core)
# A solution is nearly all inner loops.
target_compile_options(cairo_physics PRIVATE $<$<CONFIG:Release>:-O3>)
