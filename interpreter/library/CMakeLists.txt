cairo_folder(cairo_layout PRIVATE cairo_draft cairo_write)
target_include_directories(cairo_layout PUBLIC include)

file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/cairo_layout)
set_source_files_properties(data_files.cpp PROPERTIES COMPILE_DEFINITIONS
  "CAIRO_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";CAIRO_DATA_FROM_BIN=\"${data_from_bin}\"")
