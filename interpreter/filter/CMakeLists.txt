cairo_folder(cairo_filter PUBLIC cairo_layout PRIVATE cairo_route cairo_write nlohmann_json::nlohmann_json)
