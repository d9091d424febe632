cairo_folder(cairo_floorplan COLD PUBLIC cairo_evaluate)
