cairo_folder(cairo_masks PUBLIC cairo_core)
