cairo_folder(cairo_parse COLD PUBLIC cairo_core PRIVATE cairo_grammar)
