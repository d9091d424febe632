cairo_folder(cairo_filter PUBLIC cairo_sizing PRIVATE Boost::headers tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)
