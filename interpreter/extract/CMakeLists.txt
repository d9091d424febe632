cairo_folder(cairo_extract PUBLIC cairo_physics)
# Its inner loops are most of a parasitics run.
target_compile_options(cairo_extract PRIVATE $<$<CONFIG:Release>:-O3>)
