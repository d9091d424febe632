#pragma once

#include <algorithm>
#include <memory>

#include "core/layout/cell.hpp"
#include "core/layout/face.hpp"
#include "core/layout/gds_cell.hpp"
#include "core/text/diagnostic.hpp"
#include "generators/options.hpp"

namespace cairo {

class CellLibraries;
class MatrixCache;

/// How far a transistor's fingers may differ from the netlist's.
enum class Refolding {
  faithful,  ///< A stated count changes only while the current holds.
  free,
  sizing,  ///< Free, and W may be rounded, since a sizing loop sees what is drawn.
};

/// What the circuit and the template say about one of a device's nets.
struct NetFacts {
  std::string name;
  double amps = 0;
  NetId mirror = no_net;     ///< Its partner in a `symmetric` statement, if that is on this device too.
  bool on_left = false;      ///< It is the left one of that pair.
  bool is_p_bulk = false;    ///< As a bulk, it is the substrate or an isolated p-well.
  bool is_private = false;   ///< Nothing outside this device uses it, so it needs no terminal.
  bool is_critical = false;  ///< The template asks for little capacitance on it.
};

/// All that a generator is given. Nets are numbered for this device alone, and become its cell's ports.
struct Request {
  const Technology* tech = nullptr;
  std::vector<Element> elements;
  ByNet<NetFacts> nets;
  Options options;
  bool keep_fingers = false;
  Refolding refolding = Refolding::faithful;
  bool sideways = false;  ///< It will be turned by a quarter.
  Location where;

  std::shared_ptr<const GdsCell> artwork;  ///< For a black box.
  std::string definition;
  std::map<std::string, NetId>
      option_nets;                  ///< For each option of the type `net`; the substrate unless it is given.
  MatrixCache* matrices = nullptr;  ///< It outlives the generator.
  CellLibraries* libraries = nullptr;  ///< Likewise.

  const NetFacts& net(NetId id) const { return nets[id]; }
  Cell empty_cell() const;
};

/// What the floorplan needs to know of a device, without drawing it.
struct Outline {
  std::vector<Point> sizes;  ///< Width and height of each shape on offer.
  /// By shape, then by element: the width of a finger or a plate, or the length of a segment. Equal elements
  /// must get the same. It is empty if the generator has no choice.
  std::vector<std::vector<Length>> units;
  Faces faces;
  NetId well = no_net;       ///< Set if it lies in a well that neighbours may share.
  LayerSet well_layers = 0;  ///< What is drawn across such neighbours.
  NetId substrate = no_net;  ///< The net that a black box ties the substrate to.
};

/// One call of a generator. It offers its sizes when it is made, and draws the one that the floorplan picks.
class Generator {
 public:
  explicit Generator(Request request) : request_(std::move(request)) {}
  Generator(const Generator&) = delete;
  Generator& operator=(const Generator&) = delete;
  virtual ~Generator() = default;

  const Outline& outline() const { return outline_; }
  const Diagnostics& warnings() const { return warnings_; }

  /// Draws one of the outline's shapes. The cell's box has exactly that size, in even grid steps.
  virtual Cell draw(size_t shape) const = 0;
  /// The cells that the instances of a drawn shape refer to.
  virtual std::vector<const Cell*> parts() const { return {}; }

 protected:
  const Technology& tech() const { return *request_.tech; }

  Request request_;
  Outline outline_;
  Diagnostics warnings_;
};

/// A generator as templates see it.
struct GeneratorKind {
  std::string name;
  DeviceKind draws = DeviceKind::mos;
  size_t fewest_elements = 1;
  size_t most_elements = 1;
  std::vector<OptionSpec> options;
  std::unique_ptr<Generator> (*make)(Request) = nullptr;
  bool matches = false;  ///< It draws its transistors to match.

  bool takes_a_file() const { return std::ranges::count(options, "file", &OptionSpec::name) > 0; }
};

constexpr size_t any_number = 1000;

/// `GeneratorKind::make` for a class that is built from a request alone.
template <class Concrete>
std::unique_ptr<Generator> make_generator(Request request) {
  return std::make_unique<Concrete>(std::move(request));
}

/// Every generator that a template can call.
const std::vector<GeneratorKind>& generator_kinds();
/// Null if there is none of this name.
const GeneratorKind* find_generator(std::string_view name);

}  // namespace cairo
