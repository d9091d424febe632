#include <iostream>

#include "app/command_line.hpp"

int main(int count, char** words) {
  return cairo::run_command_line({words + 1, words + count}, std::cout, std::cerr);
}
