#include "generators/generator.hpp"

#include <algorithm>

#include "core/text/strings.hpp"
#include "generators/banded/banded_array.hpp"
#include "generators/black_box/black_box.hpp"
#include "generators/capacitor/capacitor.hpp"
#include "generators/capacitor_array/capacitor_array.hpp"
#include "generators/device_classes.hpp"
#include "generators/diffpair/diffpair.hpp"
#include "generators/logic/logic_row.hpp"
#include "generators/mirror/mirror.hpp"
#include "generators/resistor/resistor.hpp"
#include "generators/stack/stack.hpp"
#include "generators/transistor/transistor.hpp"

namespace cairo {

const std::vector<GeneratorKind>& generator_kinds() {
  static const std::vector<GeneratorKind> kinds = [] {
    std::vector<GeneratorKind> all{
        transistor_kind(),        //
        diffpair_kind(),          //
        pair_kind(),              //
        biaspair_kind(),          //
        mirror_kind(),            //
        stack_kind(),             //
        capacitor_kind(),         //
        capacitor_array_kind(),   //
        resistor_kind(),          //
        resistor_array_kind(),    //
        black_box_kind(),         //
        logic_row_kind(),         //
        finger_capacitor_kind(),  //
    };
    for (const DeviceClass* device_class : device_classes()) {
      if (std::ranges::count(all, device_class->generator, &GeneratorKind::name) == 0)
        all.push_back(banded_array_kind(*device_class));
    }
    return all;
  }();
  return kinds;
}

const GeneratorKind* find_generator(std::string_view name) {
  const auto found = std::ranges::find(generator_kinds(), name, &GeneratorKind::name);
  return found == generator_kinds().end() ? nullptr : &*found;
}

Cell Request::empty_cell() const {
  return {.nets = names_of(nets), .port_count = nets.size(), .where = where};
}

}  // namespace cairo
