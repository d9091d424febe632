cairo_folder(cairo_finish COLD PUBLIC cairo_route cairo_extract)
