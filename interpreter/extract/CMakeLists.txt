cairo_folder(cairo_extract PUBLIC cairo_core)
