cmake_minimum_required(VERSION 3.22)
project(widths LANGUAGES CXX)

find_package(cairo_layout REQUIRED)
add_executable(widths widths.cpp)
target_link_libraries(widths PRIVATE cairo_layout::cairo_layout)
