#include "formats/gds/stream.hpp"

#include <cmath>
#include <cstdint>
#include <map>
#include <numbers>

#include "core/text/diagnostic.hpp"
#include "formats/gds/gzip.hpp"
#include "formats/gds/records.hpp"

namespace cairo::gds {
namespace {

uint64_t big_endian(std::string_view bytes) {
  uint64_t value = 0;
  for (const char byte : bytes) value = value << 8U | static_cast<unsigned char>(byte);
  return value;
}

double eight_byte_real(std::string_view bytes) {
  const auto head = static_cast<unsigned char>(bytes[0]);
  const double size =
      std::ldexp(static_cast<double>(big_endian(bytes.substr(1, 7))), 4 * ((head & 0x7F) - 64) - 56);
  return (head & 0x80U) != 0 ? -size : size;
}

std::string_view without_padding(std::string_view text) { return text.substr(0, text.find('\0')); }

/// Takes the first record off `bytes`.
std::pair<Record, std::string_view> next_record(std::string_view& bytes, const Stream& stream) {
  const size_t size = bytes.size() < 4 ? 0 : big_endian(bytes.substr(0, 2));
  if (size < 4 || size > bytes.size()) stream.reject("is cut short");
  const std::pair record{static_cast<Record>(big_endian(bytes.substr(2, 2))), bytes.substr(4, size - 4)};
  bytes.remove_prefix(size);
  return record;
}

/// Exact for quarter turns, so that upright edges stay upright.
Place turn_by(double degrees) {
  const double quarters = std::remainder(degrees, 360) / 90;
  const Place turn = std::polar(1.0, quarters * std::numbers::pi / 2);
  if (std::abs(quarters - std::round(quarters)) > 1e-6) return turn;
  return {std::round(turn.real()), std::round(turn.imag())};
}

class StructureReader {
 public:
  StructureReader(const Stream& stream, const Stream::Entry& cell, double nanometres_per_unit)
      : stream_(stream), cell_(cell), unit_(nanometres_per_unit) {}

  Structure read() && {
    for (std::string_view bytes = cell_.records; !bytes.empty();) {
      const auto [record, data] = next_record(bytes, stream_);
      records_[record] = data;
      // The corners of a large polygon come in several records.
      for (size_t i = 0; record == Record::points && i < data.size() / 8; ++i)
        points_.emplace_back(length(record, 2 * i), length(record, 2 * i + 1));
      if (record != Record::end_element) continue;
      add_element();
      records_.clear();
      points_.clear();
    }
    if (!points_.empty()) reject("an element with no end");
    return std::move(structure_);
  }

 private:
  [[noreturn]] void reject(std::string_view problem) const {
    stream_.reject(fmt::format("has {} in cell '{}'", problem, cell_.name));
  }

  bool has(Record record) const { return records_.contains(record); }
  std::string_view field(Record record, size_t index, size_t size) const {
    const std::string_view data = has(record) ? records_.at(record) : std::string_view();
    return data.size() >= (index + 1) * size ? data.substr(index * size, size) : std::string_view();
  }
  int whole(Record record, size_t index = 0) const {
    return static_cast<int>(big_endian(field(record, index, 2)));
  }
  std::string text(Record record) { return std::string(without_padding(records_[record])); }
  double real(Record record, double fallback) const {
    const std::string_view bytes = field(record, 0, 8);
    return bytes.empty() ? fallback : eight_byte_real(bytes);
  }
  double length(Record record, size_t index = 0) const {
    return static_cast<int32_t>(big_endian(field(record, index, 4))) * unit_;
  }

  void add_element() {
    if (points_.empty()) reject("an element with no points");
    const GdsLayer layer{whole(Record::layer),
                         whole(Record::datatype) + whole(Record::text_type) + whole(Record::box_type)};
    if (has(Record::boundary) || has(Record::box)) {
      if (points_.front() == points_.back()) points_.pop_back();
      if (points_.size() < 3) reject("a polygon with fewer than three corners");
      structure_.outlines.emplace_back(layer, points_);
    } else if (has(Record::path)) {
      for (Outline& outline : outlines_of(path()))
        structure_.outlines.emplace_back(layer, std::move(outline));
    } else if (has(Record::text)) {
      structure_.texts.push_back({layer, points_[0], text(Record::string)});
    } else if (has(Record::referenced_name)) {
      structure_.placements.push_back(placement());
    } else if (!has(Record::node)) {
      reject("an element of no known kind");
    }
  }

  Path path() const {
    enum Ends { flush = 0, round = 1, square = 2, custom = 4 };
    const double width = std::abs(length(Record::width));
    switch (whole(Record::path_type)) {
      case flush: return {points_, width};
      case round: return {points_, width, 0, 0, true};
      case square: return {points_, width, width / 2, width / 2};
      case custom: return {points_, width, length(Record::begin_extension), length(Record::end_extension)};
      default: reject("a path with ends of no known type");
    }
  }

  Placement placement() {
    const double magnification = real(Record::magnification, 1);
    if (magnification <= 0) reject("a reference whose magnification is not above zero");
    const int flags = whole(Record::reflection);
    Placement placement{.cell = text(Record::referenced_name),
                        .first = {(flags & reflection_flag) != 0,
                                  magnification * turn_by(real(Record::angle, 0)), points_[0]},
                        .is_absolute = (flags & absolute_flags) != 0};
    if (!has(Record::array)) return placement;
    placement.columns = static_cast<size_t>(whole(Record::columns_and_rows, 0));
    placement.rows = static_cast<size_t>(whole(Record::columns_and_rows, 1));
    if (points_.size() < 3 || placement.count() == 0) reject("a bad array");
    placement.column_step = (points_[1] - points_[0]) / static_cast<double>(placement.columns);
    placement.row_step = (points_[2] - points_[0]) / static_cast<double>(placement.rows);
    return placement;
  }

  const Stream& stream_;
  const Stream::Entry& cell_;
  double unit_;
  std::map<Record, std::string_view> records_;
  Outline points_;
  Structure structure_;
};

}  // namespace

Stream::Stream(std::string_view bytes, std::string file_name, Location blame)
    : file_name_(std::move(file_name)), blame_(std::move(blame)) {
  if (is_gzipped(bytes)) bytes = uncompressed_ = gunzipped(bytes, file_name_, blame_);
  if (bytes.size() < 4 || static_cast<Record>(big_endian(bytes.substr(2, 2))) != Record::header)
    reject("is not a GDSII file");
  bool is_in_a_cell = false;
  while (true) {
    const char* start = bytes.data();
    const auto [record, data] = next_record(bytes, *this);
    const bool ends_a_cell = record == Record::end_cell || record == Record::begin_cell ||
                             record == Record::cell_name || record == Record::end_library;
    if (ends_a_cell && std::exchange(is_in_a_cell, false))
      cells_.back().records = {cells_.back().records.data(), start};
    if (record == Record::end_library) break;
    if (record == Record::units && data.size() >= 16)
      nanometres_per_unit_ = std::round(eight_byte_real(data.substr(8)) * 1e18) / 1e9;
    if (record == Record::cell_name) {
      cells_.push_back({std::string(without_padding(data)), bytes});
      is_in_a_cell = true;
    }
    if (record == Record::end_element && !is_in_a_cell) reject("has an element outside every cell");
    if (record == Record::referenced_name && is_in_a_cell)
      cells_.back().used_cells.push_back(without_padding(data));
  }
  if (nanometres_per_unit_ <= 0) reject("gives no unit of length");
}

Structure Stream::read(const Entry& cell) const {
  return StructureReader(*this, cell, nanometres_per_unit_).read();
}

Point Stream::rounded(Place place) const {
  const auto whole = [this](double nanometres) {
    if (!(std::abs(nanometres) <= static_cast<double>(largest_length.nm())))
      reject("has a coordinate out of range");
    // Halves all go one way, whatever noise they carry, so that a width is the same wherever it lies.
    return Length(static_cast<int64_t>(std::floor(nanometres + 0.500001)));
  };
  return {whole(place.real()), whole(place.imag())};
}

void Stream::reject(std::string_view problem, std::string hint) const {
  fail_with_hint(Code::bad_layout_file, blame_, fmt::format("'{}' {}", file_name_, problem), std::move(hint));
}

}  // namespace cairo::gds
