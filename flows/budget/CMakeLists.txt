cairo_folder(cairo_budget COLD PUBLIC cairo_draft cairo_simulate PRIVATE nlohmann_json::nlohmann_json)
