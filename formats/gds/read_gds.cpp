#include <algorithm>
#include <map>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "formats/gds/gds.hpp"
#include "formats/gds/records.hpp"

namespace cairo {
namespace {

using gds::Record;

uint64_t big_endian(std::string_view bytes) {
  uint64_t value = 0;
  for (const char byte : bytes) value = value << 8U | static_cast<unsigned char>(byte);
  return value;
}

class Reader {
 public:
  Reader(const std::string& file_name, const Location& blame) : file_name_(file_name), blame_(blame) {}

  std::vector<GdsCell> read(std::string_view bytes) {
    if (bytes.size() < 4 || static_cast<Record>(big_endian(bytes.substr(2, 2))) != Record::header)
      reject("is not a GDSII file");
    while (true) {
      const size_t size = bytes.size() < 4 ? 0 : big_endian(bytes.substr(0, 2));
      if (size < 4 || size > bytes.size()) reject("is cut short");
      const auto record = static_cast<Record>(big_endian(bytes.substr(2, 2)));
      if (record == Record::end_library) return std::move(cells_);
      records_[record] = bytes.substr(4, size - 4);
      bytes.remove_prefix(size);
      if (record == Record::units) metres_per_unit_ = real(Record::units, 1, 0);
      if (record == Record::cell_name) cells_.push_back({.name = text(Record::cell_name)});
      if (record == Record::end_element) {
        add_element();
        records_.clear();
      }
    }
  }

 private:
  [[noreturn]] void reject(std::string_view problem) const {
    fail(Code::bad_layout_file, blame_, "'{}' {}", file_name_, problem);
  }

  std::string_view field(Record record, size_t index, size_t size) {
    const std::string_view data = records_.contains(record) ? records_.at(record) : std::string_view();
    return data.size() >= (index + 1) * size ? data.substr(index * size, size) : std::string_view();
  }
  int whole(Record record, size_t index = 0) { return static_cast<int>(big_endian(field(record, index, 2))); }
  std::string text(Record record) {
    return std::string(records_[record].substr(0, records_[record].find('\0')));
  }

  double real(Record record, size_t index, double fallback) {
    const std::string_view bytes = field(record, index, 8);
    if (bytes.empty()) return fallback;
    const auto head = static_cast<unsigned char>(bytes[0]);
    const double size =
        std::ldexp(static_cast<double>(big_endian(bytes.substr(1))), 4 * ((head & 0x7F) - 64) - 56);
    return (head & 0x80U) != 0 ? -size : size;
  }

  Length length(Record record, size_t index = 0) {
    const double metres = static_cast<int32_t>(big_endian(field(record, index, 4))) * metres_per_unit_;
    if (metres_per_unit_ <= 0 || std::abs(metres) > largest_length.metres())
      reject("has a coordinate out of range");
    return Length::from_metres(metres);
  }

  void add_element() {
    Polygon points;
    for (size_t i = 0; i < records_[Record::points].size() / 8; ++i) {
      points.push_back({length(Record::points, 2 * i), length(Record::points, 2 * i + 1)});
    }
    if (cells_.empty() || points.empty()) reject("has an element with no cell or no points");
    const GdsLayer layer{whole(Record::layer),
                         whole(Record::datatype) + whole(Record::text_type) + whole(Record::box_type)};
    if (records_.contains(Record::boundary) || records_.contains(Record::box)) {
      if (points.size() < 4) reject("has a polygon with fewer than three corners");
      if (points.front() == points.back()) points.pop_back();
      cells_.back().polygons.emplace_back(layer, std::move(points));
    } else if (records_.contains(Record::path)) {
      add_path(layer, points);
    } else if (records_.contains(Record::text)) {
      cells_.back().labels.push_back({layer, points[0], text(Record::string)});
    } else if (records_.contains(Record::referenced_name)) {
      add_references(points);
    }
  }

  void add_path(const GdsLayer& layer, const Polygon& points) {
    constexpr int custom_ends = 4;
    const Length half = abs(length(Record::width)) / 2;
    const int type = whole(Record::path_type);
    const auto end_extension = [&](Record record) {
      return type == custom_ends ? length(record) : type == 0 ? 0 : half;
    };
    for (size_t i = 0; i + 1 < points.size(); ++i) {
      const Point a = points[i];
      const Point b = points[i + 1];
      if (a.x != b.x && a.y != b.y) reject("has a slanted path; convert its paths to polygons");
      const Axis axis = a.y == b.y ? Axis::x : Axis::y;
      const int sign = b[axis] < a[axis] ? -1 : 1;
      const Length from = a[axis] - sign * (i == 0 ? end_extension(Record::begin_extension) : half);
      const Length to =
          b[axis] + sign * (i + 2 == points.size() ? end_extension(Record::end_extension) : half);
      const Box box =
          Box::along(axis, Interval::between(from, to), Interval::around(a[other(axis)], 2 * half));
      if (box.has_area()) cells_.back().polygons.emplace_back(layer, corners_of(box));
    }
  }

  void add_references(const Polygon& points) {
    const double quarters = std::remainder(real(Record::angle, 0, 0), 360) / 90;
    if (std::abs(quarters - std::round(quarters)) > 1e-6 ||
        std::abs(real(Record::magnification, 0, 1) - 1) > 1e-6) {
      reject("has a magnified or slanted reference; flatten it");
    }
    const Orientation orientation{(static_cast<int>(std::lround(quarters)) + 4) % 4,
                                  (whole(Record::reflection) & gds::reflection_flag) != 0};
    const bool is_array = records_.contains(Record::array);
    const int columns = is_array ? whole(Record::columns_and_rows, 0) : 1;
    const int rows = is_array ? whole(Record::columns_and_rows, 1) : 1;
    references_ += static_cast<size_t>(columns) * static_cast<size_t>(rows);
    if ((is_array && points.size() < 3) || references_ > most_polygons)
      reject("has a bad or oversized array");
    for (int i = 0; i < columns * rows; ++i) {
      Point at = points[0];
      for (const Axis axis : {Axis::x, Axis::y}) {
        if (is_array)
          at[axis] += (i % columns) * (points[1][axis] - points[0][axis]) / columns +
                      (i / columns) * (points[2][axis] - points[0][axis]) / rows;
      }
      cells_.back().references.push_back({text(Record::referenced_name), {orientation, at}});
    }
  }

  const std::string& file_name_;
  const Location& blame_;
  double metres_per_unit_ = 0;
  size_t references_ = 0;
  std::map<Record, std::string_view> records_;
  std::vector<GdsCell> cells_;
};

}  // namespace

std::vector<GdsCell> read_gds(const std::string& bytes, const std::string& file_name, const Location& blame) {
  return Reader(file_name, blame).read(bytes);
}

}  // namespace cairo
