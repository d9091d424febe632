cairo_folder(cairo_library COLD INTERFACE_DIR include PUBLIC cairo_formats PRIVATE ${CMAKE_DL_LIBS})

file(RELATIVE_PATH data_in_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_DATADIR}/cairo_layout)
target_compile_definitions(cairo_library PRIVATE CAIRO_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CAIRO_DATA_IN_PREFIX="${data_in_prefix}")
