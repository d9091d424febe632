#include "app/common.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {

int filter_command(const Arguments& arguments, Console console) {
  FilterJob job = arguments.filter;
  job.black_boxes = setup_of(arguments).black_boxes;
  BuiltFilter built;
  write_checked(arguments.output, console,
                [&] { return sparing_inputs((built = build_filter(job, console.errors)).files, arguments); });
  console.out << built.summary;
  if (!built.layout) return 0;
  console.errors << built.layout->warnings();
  announce(*built.layout, arguments.output, console);
  return 0;
}

}  // namespace cairo
