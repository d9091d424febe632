cairo_folder(cairo_draft PUBLIC cairo_route PRIVATE cairo_extract Boost::headers)
