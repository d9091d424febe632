cairo_folder(cairo_numeric PUBLIC cairo_core PRIVATE Eigen3::Eigen)
