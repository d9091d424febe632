// Every kind of device, with the generators that draw it.
#include <algorithm>

#include "core/technology/read_technology.hpp"
#include "generators/banded/banded_array.hpp"
#include "generators/bipolar/bipolar.hpp"
#include "generators/black_box/black_box.hpp"
#include "generators/capacitor/capacitor.hpp"
#include "generators/capacitor_array/capacitor_array.hpp"
#include "generators/device_classes.hpp"
#include "generators/diffpair/diffpair.hpp"
#include "generators/diode/diode.hpp"
#include "generators/dual_varactor/dual_varactor.hpp"
#include "generators/logic/logic_row.hpp"
#include "generators/mirror/mirror.hpp"
#include "generators/mos_capacitor/mos_capacitor.hpp"
#include "generators/resistor/resistor.hpp"
#include "generators/stack/stack.hpp"
#include "generators/strip_resistor/strip_resistor.hpp"
#include "generators/transistor/transistor.hpp"

namespace cairo {
namespace {

struct Registry {
  Registry() {
    add(transistor_class(),
        {transistor_kind(), diffpair_kind(), pair_kind(), biaspair_kind(), mirror_kind(), stack_kind()});
    add(resistor_class(), {resistor_kind(), resistor_array_kind()});
    add(capacitor_class(), {capacitor_kind(), capacitor_array_kind()});
    add_banded(diode_class());
    add_banded(bipolar_class());
    add_banded(mos_capacitor_class());
    add_banded(strip_resistor_class());
    add(dual_varactor_class(), {dual_varactor_kind()});
    // These draw finished cells, which are of no kind.
    generators.insert(generators.end(), {black_box_kind(), logic_row_kind(), finger_capacitor_kind()});
  }

  void add(const DeviceClass& device_class, std::initializer_list<GeneratorKind> kinds) {
    classes.push_back(&device_class);
    generators.insert(generators.end(), kinds);
  }
  void add_banded(const DeviceClass& device_class) { add(device_class, {banded_array_kind(device_class)}); }

  std::vector<const DeviceClass*> classes;
  std::vector<GeneratorKind> generators;
};

const Registry& registry() {
  static const Registry all;
  return all;
}

}  // namespace

const std::vector<const DeviceClass*>& device_classes() { return registry().classes; }

const std::vector<GeneratorKind>& generator_kinds() { return registry().generators; }

const GeneratorKind* find_generator(std::string_view name) {
  const auto found = std::ranges::find(generator_kinds(), name, &GeneratorKind::name);
  return found == generator_kinds().end() ? nullptr : &*found;
}

Technology read_technology(const Source& file) { return read_technology(file, device_classes()); }

}  // namespace cairo
