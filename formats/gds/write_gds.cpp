#include <algorithm>

#include "core/text/diagnostic.hpp"
#include "formats/gds/gds.hpp"
#include "formats/gds/records.hpp"

namespace cairo {
namespace {

using gds::Record;

class Stream {
 public:
  void begin(Record record, size_t data_size = 0) {
    constexpr size_t largest_record = 0xFFFE;
    if (data_size + 4 > largest_record)
      fail(Code::limit_exceeded, {}, "a name or polygon is too long for GDSII");
    put(data_size + 4, 2);
    put(static_cast<uint16_t>(record), 2);
  }

  void shorts(Record record, std::initializer_list<int64_t> values) {
    begin(record, 2 * values.size());
    for (const int64_t value : values) put(static_cast<uint64_t>(value), 2);
  }

  void dated(Record record) { shorts(record, {2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0}); }

  void text(Record record, const std::string& value) {
    begin(record, value.size() + value.size() % 2);
    bytes_ += value;
    bytes_.append(value.size() % 2, '\0');
  }

  /// Positive values only: a base-16 exponent in excess 64, then a 56-bit fraction.
  void reals(Record record, std::initializer_list<double> values) {
    begin(record, 8 * values.size());
    for (double value : values) {
      uint64_t exponent = 64;
      for (; value >= 1; ++exponent) value /= 16;
      for (; value < 1.0 / 16; --exponent) value *= 16;
      put(exponent, 1);
      put(static_cast<uint64_t>(std::ldexp(value, 56)), 7);
    }
  }

  void points(const Polygon& corners, bool closed) {
    const size_t count = corners.size() + (closed ? 1 : 0);
    begin(Record::points, 8 * count);
    for (size_t i = 0; i < count; ++i) {
      for (const Axis axis : {Axis::x, Axis::y})
        put(static_cast<uint64_t>(corners[i % corners.size()][axis].nm()), 4);
    }
  }

  std::string take() { return std::move(bytes_); }

 private:
  void put(uint64_t value, unsigned size) {
    while (size-- > 0) bytes_ += static_cast<char>(value >> (8 * size) & 0xFFU);
  }

  std::string bytes_;
};

void write_cell(Stream& out, const GdsCell& cell) {
  constexpr double label_size_um = 0.25;
  out.dated(Record::begin_cell);
  out.text(Record::cell_name, cell.name);
  for (const auto& [layer, polygon] : cell.polygons) {
    out.begin(Record::boundary);
    out.shorts(Record::layer, {layer.number});
    out.shorts(Record::datatype, {layer.datatype});
    out.points(polygon, true);
    out.begin(Record::end_element);
  }
  for (const auto& [name, transform] : cell.references) {
    out.begin(Record::reference);
    out.text(Record::referenced_name, name);
    out.shorts(Record::reflection, {transform.orientation.reflected ? gds::reflection_flag : 0});
    if (transform.orientation.quarters != 0)
      out.reals(Record::angle, {90.0 * transform.orientation.quarters});
    out.points({transform.offset}, false);
    out.begin(Record::end_element);
  }
  for (const GdsLabel& label : cell.labels) {
    out.begin(Record::text);
    out.shorts(Record::layer, {label.layer.number});
    out.shorts(Record::text_type, {label.layer.datatype});
    out.shorts(Record::reflection, {0});
    out.reals(Record::magnification, {label_size_um});
    out.points({label.at}, false);
    out.text(Record::string, label.text);
    out.begin(Record::end_element);
  }
  out.begin(Record::end_cell);
}

}  // namespace

std::string write_gds(const std::vector<GdsCell>& cells) {
  constexpr int stream_version = 600;
  Stream out;
  out.shorts(Record::header, {stream_version});
  out.dated(Record::begin_library);
  out.text(Record::library_name, cells.back().name);
  out.reals(Record::units, {1e-3, 1e-9});
  for (const GdsCell& cell : cells) write_cell(out, cell);
  out.begin(Record::end_library);
  return out.take();
}

}  // namespace cairo
