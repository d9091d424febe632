cairo_folder(cairo_simulate PUBLIC cairo_core)
