#include "support/gds_builder.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <cmath>
#include <cstdint>

namespace cairo::testing {
namespace {

using gds::Record;

std::string whole_bytes(int64_t value, int size) {
  std::string bytes;
  for (int shift = 8 * (size - 1); shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
  return bytes;
}

/// Not below zero.
std::string real_bytes(double value) {
  if (value == 0) return whole_bytes(0, 8);
  const int exponent = static_cast<int>(std::floor(std::log2(value) / 4)) + 1;
  return whole_bytes(64 + exponent, 1) + whole_bytes(std::llround(std::ldexp(value, 56 - 4 * exponent)), 7);
}

}  // namespace

GdsBuilder::GdsBuilder(const Technology& tech) : tech_(tech) {
  add(Record::header, whole_bytes(600, 2));
  add(Record::units, real_bytes(1e-3) + real_bytes(1e-9));
  add(Record::begin_cell, std::string(24, '\0'));
  add(Record::cell_name, "top");
}

void GdsBuilder::add(Record record, std::string data) {
  data.resize(data.size() + data.size() % 2);
  bytes_ += whole_bytes(std::ssize(data) + 4, 2) + whole_bytes(static_cast<int64_t>(record), 2) + data;
}

void GdsBuilder::add_points(const Polygon& points) {
  std::string data;
  for (const Point& point : points) data += whole_bytes(point.x.nm(), 4) + whole_bytes(point.y.nm(), 4);
  add(Record::points, data);
}

void GdsBuilder::begin_element(Record kind, const GdsLayer& layer) {
  add(kind);
  add(Record::layer, whole_bytes(layer.number, 2));
  add(kind == Record::text ? Record::text_type : Record::datatype, whole_bytes(layer.datatype, 2));
}

GdsBuilder& GdsBuilder::cell(const std::string& name) {
  add(Record::end_cell);
  add(Record::begin_cell, std::string(24, '\0'));
  add(Record::cell_name, name);
  return *this;
}

GdsBuilder& GdsBuilder::polygon(const GdsLayer& layer, Polygon corners) {
  begin_element(Record::boundary, layer);
  corners.push_back(corners[0]);
  add_points(corners);
  add(Record::end_element);
  return *this;
}

GdsBuilder& GdsBuilder::polygon(const std::string& layer, const Polygon& corners) {
  return polygon(tech_[tech_.find_layer(layer)].gds, corners);
}

GdsBuilder& GdsBuilder::path(const std::string& layer, const Polygon& line, Length width, int ends,
                             Length extension) {
  begin_element(Record::path, tech_[tech_.find_layer(layer)].gds);
  add(Record::path_type, whole_bytes(ends, 2));
  add(Record::width, whole_bytes(width.nm(), 4));
  for (const Record end : {Record::begin_extension, Record::end_extension})
    add(end, whole_bytes(extension.nm(), 4));
  add_points(line);
  add(Record::end_element);
  return *this;
}

GdsBuilder& GdsBuilder::label(const std::string& layer, Point at, const std::string& text) {
  const Layer& facts = tech_[tech_.find_layer(layer)];
  begin_element(Record::text, facts.label.value_or(facts.gds));
  add_points({at});
  add(Record::string, text);
  add(Record::end_element);
  return *this;
}

GdsBuilder& GdsBuilder::place(const std::string& cell, Point at, const Turn& turn) {
  add(Record::reference);
  add(Record::referenced_name, cell);
  add(Record::reflection, whole_bytes(turn.reflected ? gds::reflection_flag : 0, 2));
  add(Record::magnification, real_bytes(turn.magnification));
  add(Record::angle, real_bytes(turn.degrees));
  add_points({at});
  add(Record::end_element);
  return *this;
}

GdsBuilder& GdsBuilder::array(const std::string& cell, int columns, int rows, Point pitch) {
  add(Record::array);
  add(Record::referenced_name, cell);
  add(Record::columns_and_rows, whole_bytes(columns, 2) + whole_bytes(rows, 2));
  add_points({{0, 0}, {columns * pitch.x, 0}, {0, rows * pitch.y}});
  add(Record::end_element);
  return *this;
}

std::string GdsBuilder::bytes() const {
  GdsBuilder whole = *this;
  whole.add(Record::end_cell);
  whole.add(Record::end_library);
  return whole.bytes_;
}

std::string gzipped(const std::string& bytes) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace cairo::testing
