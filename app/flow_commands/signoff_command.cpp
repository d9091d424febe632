#include "app/commands.hpp"

namespace cairo {

int signoff_command(const Arguments& arguments, Console console) {
  sign_off(arguments.signoff, console.out);
  return 0;
}

}  // namespace cairo
