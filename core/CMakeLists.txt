cairo_folder(cairo_core PUBLIC fmt::fmt PRIVATE Boost::headers Eigen3::Eigen Threads::Threads tomlplusplus::tomlplusplus)
