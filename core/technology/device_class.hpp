#pragma once

// The one description of a kind of device. Each lives in its generator's folder, and the stages ask it.

#include <optional>

#include "core/technology/technology.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {

class TomlTable;
struct DrawnDevice;
struct Element;

/// One card of a netlist, while a device takes its sizes from it. Whatever is never asked for is an error.
class CardReader {
 public:
  virtual ~CardReader() = default;
  virtual std::optional<double> number(const std::string& parameter) = 0;
  /// 1 if it is not given.
  virtual int count(const std::string& parameter) = 0;
  /// Reads W and L under the type's names for them.
  virtual void read_width_and_length() = 0;
  virtual const Technology& tech() const = 0;
  virtual void warn(Diagnostic warning) = 0;
};

class FreehandMasks;

/// The finished masks, while devices are looked for in them. Black boxes are left out.
class MaskReader {
 public:
  struct Site {
    Box box;  ///< All of it, or else the largest of its pieces.
    NetId net;
    uint32_t origin = 0;
    std::vector<Box> pieces;  ///< Empty for a rectangle.
    int fingers = 1;          ///< For a kind whose card counts them, and that is found as a whole.

    Area area() const;
  };

  virtual ~MaskReader() = default;
  virtual const Technology& tech() const = 0;
  /// Null for a layout of our own, whose devices must be just as the generators draw them.
  virtual const FreehandMasks* freehand() const { return nullptr; }
  /// The parts of a region in which no device has been found yet.
  virtual std::vector<Site> sites(const Region& region) const = 0;
  virtual bool overlaps(LayerId layer, const Box& box) const = 0;
  virtual bool covers(LayerId layer, const Box& box) const = 0;
  /// The net of a conductor, or of the bulk, at a place. It is no_net if there is none.
  virtual NetId net_over(LayerId layer, const Box& box) const = 0;
  virtual NetId bulk_at(const Box& box) const = 0;
  /// With its nets in the order of the type's terminals.
  virtual void found(const DeviceType& type, ByTerminal<NetId> nets, Length width, Length length,
                     const Site& site) = 0;
  virtual void report(const char* kind, std::string message, const Site& site) = 0;
};

/// What else can be asked of masks from elsewhere, where a device may have any outline and distant taps.
class FreehandMasks {
 public:
  struct Border {
    NetId net;
    Length length;
  };

  virtual ~FreehandMasks() = default;
  /// The net of the uppermost silicon of this kind under a place. It is no_net if there is none.
  virtual NetId well_at(Bulk kind, const Box& box) const = 0;
  /// One for each separate piece of the conductor that abuts the site.
  virtual std::vector<Border> borders(const MaskReader::Site& site, LayerId conductor) const = 0;
  virtual Length perimeter(const MaskReader::Site& site) const = 0;
};

/// How the pieces of one device make up its size.
enum class Pieces {
  widths_add,   ///< Fingers.
  lengths_add,  ///< Segments in series.
  are_counted,  ///< Equal units in parallel.
};

/// What follows the model in CDL, for a device that has W and L and nothing else.
std::string write_plain_cdl_sizes(const DrawnDevice& device);

/// One kind of device. docs/adding-a-device.md shows how to write one.
struct DeviceClass {
  std::string section;  ///< Of a technology file.
  std::string noun;     ///< As "a transistor".
  DeviceKind kind = DeviceKind::other;
  std::string generator;  ///< That draws one alone.
  Pieces pieces = Pieces::are_counted;
  std::optional<std::pair<TerminalId, TerminalId>> swappable;
  bool may_turn = false;  ///< W and L may change places.
  bool stays_upright =
      false;  ///< An extractor tells its terminals apart by position, so no draft turns it over.
  bool is_matched = false;  ///< Those of one type and one bulk belong in a common-centroid array.

  /// Reads the keys of its own from a type's table, and sets the type's terminals.
  void (*read_facts)(TomlTable&, const Technology&, DeviceType&) = nullptr;
  void (*read_sizes)(CardReader&, Element&) = nullptr;
  /// What follows the model on its card, with a space in front.
  std::string (*write_sizes)(const DrawnDevice&, const Technology&, bool with_junctions) = nullptr;
  void (*recognise)(MaskReader&, const DeviceClass&) = nullptr;
  /// Ohms or farads, for a kind whose value follows from its size.
  double (*value_of)(const DeviceType&, Length width, Length length) = nullptr;
  /// For CDL: the letter of its card, and what follows the model there for one copy.
  char cdl_letter = 'X';
  std::string (*write_cdl_sizes)(const DrawnDevice&) = write_plain_cdl_sizes;
};

/// The type of a class whose implants, wells and markers are exactly those over a place; null if there is
/// none.
const DeviceType* type_at(const MaskReader& masks, const DeviceClass& device_class, const Box& box);

/// A body between two pieces of one conductor.
struct BodyEnds {
  Axis along;
  NetId low_net;
  NetId high_net;
  Length width;
  Length length;
};
/// Nothing unless the conductor meets the body at two opposite ends. A freehand body may also bend, or have
/// one end only. Its width is then the mean length of its ends, and its length keeps its area.
std::optional<BodyEnds> ends_of(const MaskReader& masks, const MaskReader::Site& body, LayerId conductor);

/// The site's width and height, or else those of the rectangle with its area and the nearest perimeter.
Point sides_of(const MaskReader& masks, const MaskReader::Site& site);

/// `read_sizes` and `write_sizes` for a device that has W, L and m and nothing else.
void read_plain_sizes(CardReader& card, Element& element);
std::string write_plain_sizes(const DrawnDevice& device, const Technology& tech, bool with_junctions);

/// " m=3", or nothing for one copy.
std::string multiplier_text(int copies);

}  // namespace cairo
