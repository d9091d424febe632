cairo_folder(cairo_core PUBLIC fmt::fmt PRIVATE Boost::headers Threads::Threads tomlplusplus::tomlplusplus)
