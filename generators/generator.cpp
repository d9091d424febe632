#include "generators/generator.hpp"

#include "core/text/strings.hpp"

namespace cairo {

Cell Request::empty_cell() const {
  return {.nets = names_of(nets), .port_count = nets.size(), .where = where};
}

}  // namespace cairo
