cairo_folder(cairo_cli OWN_FILES COLD PUBLIC cairo_draft PRIVATE Boost::headers CLI11::CLI11)
target_compile_definitions(cairo_cli PRIVATE CAIRO_VERSION="${PROJECT_VERSION}")
# The options of every command are parsed here, so this needs the flows' headers, but none of their code.
target_include_directories(cairo_cli PUBLIC $<TARGET_PROPERTY:cairo_filter,INTERFACE_INCLUDE_DIRECTORIES>
                           $<TARGET_PROPERTY:cairo_characterize,INTERFACE_INCLUDE_DIRECTORIES>
                           $<TARGET_PROPERTY:cairo_signoff,INTERFACE_INCLUDE_DIRECTORIES>)

function(cairo_program target)
  add_executable(${target} programs/main.cpp ${ARGN})
  target_link_libraries(${target} PRIVATE cairo_cli)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD ${CAIRO_UNITY})
  cairo_warnings(${target})
endfunction()

file(GLOB flow_commands CONFIGURE_DEPENDS flow_commands/*.cpp)
cairo_program(cairo ${flow_commands})
target_link_libraries(cairo PRIVATE cairo_budget cairo_characterize cairo_filter cairo_signoff cairo_sizing cairo_sweep)
install(TARGETS cairo)

# The flows are a third of a first build, and a layout needs none of them.
cairo_program(cairo_without_flows programs/without_flows.cpp)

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
