cairo_folder(cairo_core COLD PUBLIC fmt::fmt PRIVATE Boost::headers Threads::Threads tomlplusplus::tomlplusplus)
