cairo_folder(cairo_sweep COLD PUBLIC cairo_layout cairo_core PRIVATE Boost::headers nlohmann_json::nlohmann_json Threads::Threads)
