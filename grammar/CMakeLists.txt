find_program(ANTLR4 antlr4 REQUIRED)
find_path(ANTLR4_INCLUDE antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR4_RUNTIME antlr4-runtime REQUIRED)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/CairoLexer.cpp ${generated}/CairoParser.cpp ${generated}/CairoLexer.h ${generated}/CairoParser.h
  COMMAND ${ANTLR4} -Dlanguage=Cpp -encoding UTF-8 -no-listener -Werror -package grammar -Xexact-output-dir
          -o ${generated} ${CMAKE_CURRENT_SOURCE_DIR}/Cairo.g4
  DEPENDS Cairo.g4
  VERBATIM)

add_library(cairo_grammar STATIC ${generated}/CairoLexer.cpp ${generated}/CairoParser.cpp)
target_include_directories(cairo_grammar SYSTEM PUBLIC ${generated} ${ANTLR4_INCLUDE})
target_link_libraries(cairo_grammar PUBLIC ${ANTLR4_RUNTIME})
# The generator writes u8"" literals for std::string, which C++20 rejects.
set_target_properties(cairo_grammar PROPERTIES CXX_STANDARD 17)
# clang rejects one header of the runtime, which nothing here uses.
set(unused_header ${ANTLR4_INCLUDE}/misc/InterpreterDataReader.h)
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  target_compile_options(cairo_grammar PUBLIC "SHELL:-Xclang -remap-file -Xclang \"${unused_header}\\;/dev/null\"")
endif()
