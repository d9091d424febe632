cairo_folder(cairo_draft PUBLIC cairo_route PRIVATE Boost::headers)
