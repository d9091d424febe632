function(cairo_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                         -Wno-missing-field-initializers $<$<BOOL:${CAIRO_WERROR}>:-Werror>)
endfunction()

# Every library would otherwise parse these headers anew.
if(CAIRO_UNITY)
  file(CONFIGURE OUTPUT generated/common_headers.cpp CONTENT "")
  add_library(cairo_common_headers OBJECT ${PROJECT_BINARY_DIR}/generated/common_headers.cpp)
  target_precompile_headers(cairo_common_headers PRIVATE <algorithm> <array> <charconv> <cmath> <filesystem> <functional>
    <limits> <map> <memory> <numeric> <optional> <set> <span> <string> <utility> <variant> <vector> <fmt/core.h>)
  target_link_libraries(cairo_common_headers PRIVATE fmt::fmt)
  cairo_warnings(cairo_common_headers)
endif()

# Makes a library of every source under the current folder. Its include path holds a link to this
# folder alone, so a header from a folder that it does not depend on is not found.
#   OWN_FILES      leaves out the folders below, which are libraries themselves.
#   COLD           is for code with no long inner loops, which runs under 10% slower at -O1 and builds a quarter sooner.
#   INTERFACE_DIR  is all that its users may include.
function(cairo_folder target)
  cmake_parse_arguments(PARSE_ARGV 1 FOLDER "OWN_FILES;COLD" "INTERFACE_DIR" "PUBLIC;PRIVATE")
  if(FOLDER_OWN_FILES)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  else()
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  endif()
  add_library(${target} STATIC ${sources})
  # Most of the time goes on library headers and their templates, so a library's files are compiled as one.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CAIRO_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  if(CAIRO_UNITY)
    target_precompile_headers(${target} REUSE_FROM cairo_common_headers)
  endif()

  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(root ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${root}/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${folder} SYMBOLIC)
  if(FOLDER_INTERFACE_DIR)
    target_include_directories(${target} PRIVATE ${root} PUBLIC ${FOLDER_INTERFACE_DIR})
  else()
    target_include_directories(${target} PUBLIC ${root})
  endif()

  target_link_libraries(${target} PUBLIC ${FOLDER_PUBLIC} PRIVATE ${FOLDER_PRIVATE} fmt::fmt)
  if(FOLDER_COLD)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  cairo_warnings(${target})
endfunction()
