cairo_folder(cairo_power COLD PUBLIC cairo_route cairo_extract)
