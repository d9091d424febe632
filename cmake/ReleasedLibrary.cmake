# The released library: library/, and the drafter that its designs call when they have no template.
set(public_headers ${PROJECT_SOURCE_DIR}/library/include)
add_library(cairo_layout INTERFACE)
target_link_libraries(cairo_layout INTERFACE $<LINK_ONLY:cairo_draft>)
target_include_directories(cairo_layout INTERFACE ${public_headers})
target_compile_features(cairo_layout INTERFACE cxx_std_20)
add_library(cairo_layout::cairo_layout ALIAS cairo_layout)

# What is installed holds every stage and hides them, so that its users need none of our dependencies' headers.
add_library(cairo_layout_shared SHARED $<TARGET_OBJECTS:cairo_library> $<TARGET_OBJECTS:cairo_draft>)
target_link_libraries(cairo_layout_shared PRIVATE cairo_formats ${CMAKE_DL_LIBS})
target_link_options(cairo_layout_shared PRIVATE LINKER:--exclude-libs,ALL)
target_include_directories(cairo_layout_shared INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(cairo_layout_shared INTERFACE cxx_std_20)
# The structures of the header grow, so each minor version has its own binary interface.
set_target_properties(cairo_layout_shared PROPERTIES OUTPUT_NAME cairo_layout EXPORT_NAME cairo_layout
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
install(TARGETS cairo_layout_shared EXPORT cairo_layout)
install(FILES ${public_headers}/cairo_layout/cairo_layout.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cairo_layout)
