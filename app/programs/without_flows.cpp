// Takes the place of flow_commands/ in the smaller program that ./cairo builds for all other commands.
#include "app/commands.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {
namespace {

[[noreturn]] void refuse(const char* command) {
  fail_with_hint(Code::bad_usage, {}, fmt::format("this program was built without '{}'", command),
                 "run ./cairo in the checkout, which builds what a command needs");
}

}  // namespace

int size_command(const Arguments& /*arguments*/, Console /*console*/) { refuse("size"); }
int budget_command(const Arguments& /*arguments*/, Console /*console*/) { refuse("budget"); }
int filter_command(const Arguments& /*arguments*/, Console /*console*/) { refuse("filter"); }
int signoff_command(const Arguments& /*arguments*/, Console /*console*/) { refuse("signoff"); }
int sweep_command(const Arguments& /*arguments*/, Console /*console*/) { refuse("sweep"); }
int characterize_command(const Arguments& /*arguments*/, Console /*console*/) { refuse("characterize"); }

}  // namespace cairo
