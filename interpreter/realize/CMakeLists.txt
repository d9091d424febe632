cairo_folder(cairo_realize PUBLIC cairo_core)
