function(cairo_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                         -Wno-missing-field-initializers $<$<BOOL:${CAIRO_WERROR}>:-Werror>)
endfunction()

# Makes a library of every source under the current folder. Its include path holds a link to this
# folder alone, so a header from a folder that it does not depend on is not found.
function(cairo_folder target)
  cmake_parse_arguments(PARSE_ARGV 1 FOLDER "" "" "PUBLIC;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${target} STATIC ${sources})
  # Most of the time goes on library headers, so each folder's files are compiled as one.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CAIRO_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH source_folder)
    cmake_path(GET source_folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()

  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(root ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${root}/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC ${root})

  target_link_libraries(${target} PUBLIC ${FOLDER_PUBLIC} PRIVATE ${FOLDER_PRIVATE})
  cairo_warnings(${target})
endfunction()
