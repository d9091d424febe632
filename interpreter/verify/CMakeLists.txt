cairo_folder(cairo_verify PUBLIC cairo_realize)
