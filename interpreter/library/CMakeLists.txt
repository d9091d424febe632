cairo_folder(cairo_layout PRIVATE cairo_draft cairo_view cairo_write ${CMAKE_DL_LIBS})
target_include_directories(cairo_layout PUBLIC include)
target_compile_features(cairo_layout PUBLIC cxx_std_20)
add_library(cairo_layout::cairo_layout ALIAS cairo_layout)

file(RELATIVE_PATH data_in_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_DATADIR}/cairo_layout)
target_compile_definitions(cairo_layout PRIVATE CAIRO_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CAIRO_DATA_IN_PREFIX="${data_in_prefix}")

# What is installed holds every stage and hides them, so that its users need none of our dependencies' headers.
add_library(cairo_layout_shared SHARED $<TARGET_OBJECTS:cairo_layout>)
target_link_libraries(cairo_layout_shared PRIVATE cairo_draft cairo_view cairo_write ${CMAKE_DL_LIBS})
target_link_options(cairo_layout_shared PRIVATE LINKER:--exclude-libs,ALL)
target_include_directories(cairo_layout_shared INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(cairo_layout_shared INTERFACE cxx_std_20)
# The structures of the header grow, so each minor version has its own binary interface.
set_target_properties(cairo_layout_shared PROPERTIES OUTPUT_NAME cairo_layout EXPORT_NAME cairo_layout
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
install(TARGETS cairo_layout_shared EXPORT cairo_layout)
install(DIRECTORY include/ TYPE INCLUDE)
