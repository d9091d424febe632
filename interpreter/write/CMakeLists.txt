cairo_folder(cairo_write PUBLIC cairo_extract cairo_verify PRIVATE nlohmann_json::nlohmann_json)
