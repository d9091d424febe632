cairo_folder(cairo_signoff COLD PUBLIC cairo_library PRIVATE Boost::headers nlohmann_json::nlohmann_json)
