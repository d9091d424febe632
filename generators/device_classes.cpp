#include "generators/device_classes.hpp"

#include "core/technology/read_technology.hpp"
#include "generators/bipolar/bipolar.hpp"
#include "generators/capacitor/capacitor.hpp"
#include "generators/diode/diode.hpp"
#include "generators/mos_capacitor/mos_capacitor.hpp"
#include "generators/resistor/resistor.hpp"
#include "generators/strip_resistor/strip_resistor.hpp"
#include "generators/transistor/transistor.hpp"

namespace cairo {

const std::vector<const DeviceClass*>& device_classes() {
  static const std::vector<const DeviceClass*> classes{
      &transistor_class(),      //
      &resistor_class(),        //
      &capacitor_class(),       //
      &diode_class(),           //
      &bipolar_class(),         //
      &mos_capacitor_class(),   //
      &strip_resistor_class(),  //
  };
  return classes;
}

Technology read_technology(const Source& file) { return read_technology(file, device_classes()); }

}  // namespace cairo
