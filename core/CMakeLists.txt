cairo_folder(cairo_core PUBLIC fmt::fmt PRIVATE Boost::headers tomlplusplus::tomlplusplus)
