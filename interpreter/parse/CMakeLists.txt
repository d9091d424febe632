cairo_folder(cairo_parse PUBLIC cairo_core PRIVATE cairo_grammar)
