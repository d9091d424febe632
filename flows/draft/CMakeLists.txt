cairo_folder(cairo_draft PUBLIC cairo_library PRIVATE Boost::headers)
