#pragma once

#include "core/technology/technology.hpp"
#include "core/technology/toml_table.hpp"
#include "core/text/strings.hpp"

// What the parts of the technology reader share.
namespace cairo::technology_keys {

/// A figure of a technology file as a length. Each of these fails at the key if its value will not do.
inline Length on_grid(TomlTable& table, const std::string& key, double micrometres, const Technology& tech) {
  const Length value = Length::from_um(micrometres);
  if (abs(value) > largest_length || tech.snap(value) != value)
    table.reject(key, "must be a length on the grid, in micrometres");
  return value;
}

/// A length on the grid.
inline Length length(TomlTable& table, const std::string& key, const Technology& tech) {
  return on_grid(table, key, table.number(key), tech);
}

/// Likewise, for a key that may be missing.
inline Length length_or(TomlTable& table, const std::string& key, Length fallback, const Technology& tech) {
  return table.has(key) ? length(table, key, tech) : fallback;
}

/// A number above zero.
inline double positive(TomlTable& table, const std::string& key) {
  if (table.number(key) <= 0) table.reject(key, "must be above zero");
  return table.number(key);
}

/// A length on the grid, above zero.
inline Length positive_length(TomlTable& table, const std::string& key, const Technology& tech) {
  const Length value = length(table, key, tech);
  if (value <= 0) table.reject(key, "must be above zero");
  return value;
}

/// A [layer, datatype].
inline GdsLayer gds_layer(TomlTable& table, const std::string& key) {
  constexpr double largest = 32767;
  if (!table.node(key).is_array()) table.reject(key, "must be [layer, datatype]");
  const std::vector<double> pair = table.numbers(key, 2);
  for (const double number : pair) {
    if (number > largest || number != std::floor(number))
      table.reject(key, "must hold whole numbers up to 32767");
  }
  return {static_cast<int>(pair[0]), static_cast<int>(pair[1])};
}

/// The layer that the key names.
inline LayerId layer(TomlTable& table, const std::string& key, const Technology& tech) {
  return LayerId(table.choice(key, names_of(tech.layers)));
}

/// Likewise, or no_layer if the key is missing.
inline LayerId layer_or_none(TomlTable& table, const std::string& key, const Technology& tech) {
  return table.has(key) ? layer(table, key, tech) : no_layer;
}

/// The cut that the key names.
inline CutId cut(TomlTable& table, const std::string& key, const Technology& tech) {
  return CutId(table.choice(key, names_of(tech.cuts)));
}

/// A correction in a model, which may be negative or off the grid.
inline Length offset_or_zero(TomlTable& table, const std::string& key) {
  return table.has(key) ? Length::from_um(table.signed_numbers(key, 1)[0]) : 0;
}

/// Reads each class's section into `tech.devices`.
void read_devices(TomlTable& root, const std::vector<const DeviceClass*>& classes, Technology& tech);

/// Reads each conductor's density limits, fill and slots.
void read_finishing(TomlTable finishing, Technology& tech);

/// Reads the dielectrics, and gives plates and diffusion their heights. The devices must be known.
void read_stack(TomlTable stack, Technology& tech);

/// Reads the extremes of the wiring's resistance and capacitance.
void read_corners(TomlTable corners, Technology& tech);

}  // namespace cairo::technology_keys
