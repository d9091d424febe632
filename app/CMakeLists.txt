cairo_folder(cairo_cli PRIVATE cairo_budget cairo_filter cairo_sizing cairo_sweep Boost::headers CLI11::CLI11)
target_compile_definitions(cairo_cli PRIVATE CAIRO_VERSION="${PROJECT_VERSION}")

add_executable(cairo main.cpp)
target_link_libraries(cairo PRIVATE cairo_cli)
set_target_properties(cairo PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
cairo_warnings(cairo)
install(TARGETS cairo)

# Installs what the program prints for the remaining arguments.
function(cairo_install_printed name folder)
  add_custom_command(OUTPUT ${name} COMMAND cairo ${ARGN} > ${name} DEPENDS cairo VERBATIM)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name} DESTINATION ${folder})
endfunction()
cairo_install_printed(cairo.1 ${CMAKE_INSTALL_MANDIR}/man1 man)
cairo_install_printed(cairo.bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions completion bash)
cairo_install_printed(_cairo ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions completion zsh)
cairo_install_printed(cairo.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d completion fish)
add_custom_target(cairo_reference ALL DEPENDS cairo.1 cairo.bash _cairo cairo.fish)
