#pragma once

#include <string>
#include <vector>

#include "core/text/source.hpp"

namespace cairo {

/// Every combination of some tables' rows. The last table varies fastest. Values stay as text.
class SweepPoints {
 public:
  /// "name=a,b,c", "name=first:last:count" or "name=first:last:count:log".
  void add_range(const std::string& specification);
  /// A header of names, then a point on each row. Commas, semicolons or tabs part the fields.
  void add_table(const Source& csv);

  const std::vector<std::string>& names() const { return names_; }
  size_t size() const { return size_; }
  std::vector<std::string> operator[](size_t index) const;
  /// The distinct values of one name, in order of appearance.
  std::vector<std::string> values_of(const std::string& name) const;
  std::string text() const;

 private:
  using Rows = std::vector<std::vector<std::string>>;
  void add(const std::vector<std::string>& names, Rows rows, const Location& where);

  std::vector<std::string> names_;
  std::vector<Rows> tables_;
  size_t size_ = 1;
};

}  // namespace cairo
