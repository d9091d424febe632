cairo_folder(cairo_cli PRIVATE cairo_budget cairo_filter cairo_sizing cairo_sweep CLI11::CLI11)
target_compile_definitions(cairo_cli PRIVATE CAIRO_VERSION="${PROJECT_VERSION}")

add_executable(cairo main.cpp)
target_link_libraries(cairo PRIVATE cairo_cli)
set_target_properties(cairo PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
cairo_warnings(cairo)
install(TARGETS cairo)
