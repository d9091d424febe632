cairo_folder(cairo_sizing COLD PUBLIC cairo_draft cairo_simulate PRIVATE nlohmann_json::nlohmann_json)
