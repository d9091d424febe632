cairo_folder(cairo_physics PUBLIC cairo_core)
# A solution is nearly all inner loops.
target_compile_options(cairo_physics PRIVATE $<$<CONFIG:Release>:-O3>)
# The fit's vectors are passed only within this library, and must round alike with any instruction set.
target_compile_options(cairo_physics PUBLIC -Wno-psabi PRIVATE -ffp-contract=off)
