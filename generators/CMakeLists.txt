cairo_folder(cairo_generators COLD PUBLIC cairo_core PRIVATE Boost::headers)
# The annealer's passes over a matrix must be vectorised.
set_source_files_properties(capacitor_array/scorer.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
