#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "formats/symbolic/symbolic.hpp"

namespace cairo {
namespace {

using Document = nlohmann::json;

/// A value of the document with the path to it, so that any mistake can be named.
class Field {
 public:
  Field(const Document& value, const Source& file, std::string path)
      : value_(value), file_(file), path_(std::move(path)) {}

  [[noreturn]] void reject(const std::string& problem, const std::string& hint = {}) const {
    fail_with_hint(Code::bad_layout_file, {},
                   fmt::format("{}: '{}' {}", file_->name, path_.empty() ? "the document" : path_, problem),
                   hint);
  }

  bool has(const char* key) const { return value_.is_object() && value_.contains(key); }
  Field operator[](const char* key) const {
    if (!has(key)) reject(fmt::format("has no '{}'", key));
    return {value_[key], file_, path_.empty() ? key : path_ + "." + key};
  }

  std::vector<Field> items(std::optional<size_t> count = std::nullopt) const {
    if (!value_.is_array() || value_.size() != count.value_or(value_.size()))
      reject(count ? fmt::format("must be a list of {}", *count) : "must be a list");
    std::vector<Field> fields;
    for (const Document& item : value_)
      fields.emplace_back(item, file_, fmt::format("{}[{}]", path_, fields.size()));
    return fields;
  }
  std::vector<Field> list(const char* key) const {
    return has(key) ? (*this)[key].items() : std::vector<Field>{};
  }

  std::string text() const {
    if (!value_.is_string()) reject("must be text");
    return value_.get<std::string>();
  }
  bool flag() const {
    if (!value_.is_boolean()) reject("must be true or false");
    return value_.get<bool>();
  }
  int whole(int64_t least, int64_t most) const {
    if (!value_.is_number_integer() || value_.get<double>() < static_cast<double>(least) ||
        value_.get<double>() > static_cast<double>(most)) {
      reject(fmt::format("must be a whole number from {} to {}", least, most));
    }
    return value_.get<int>();
  }
  template <class Key>
  Key id_in(const IdTable<Key, std::string>& names) const {
    return Key(position_in(names));
  }
  int position_in(const std::vector<std::string>& names) const {
    const auto found = std::ranges::find(names, text());
    if (found == names.end())
      reject("names '" + text() + "', which is not defined", suggestion(text(), names));
    return static_cast<int>(found - names.begin());
  }

  Length coordinate() const { return whole(-largest_length.nm(), largest_length.nm()); }
  Length size() const { return whole(1, 20 * largest_length.nm()); }
  Point point() const { return {items(2)[0].coordinate(), items(2)[1].coordinate()}; }
  Box box() const {
    const std::vector<Field> at = items(4);
    const Box result{{at[0].coordinate(), at[2].coordinate()}, {at[1].coordinate(), at[3].coordinate()}};
    if (!result.has_area()) reject("must be [left, bottom, right, top] with some area");
    return result;
  }

 private:
  const Document& value_;
  const Source& file_;
  std::string path_;
};

Document parsed(const Source& file) {
  constexpr int deepest = 32;
  try {
    Document document = Document::parse(file->text, [&](int depth, Document::parse_event_t, const Document&) {
      if (depth > deepest)
        fail(Code::limit_exceeded, {}, "'{}' is nested more than {} deep", file->name, deepest);
      return true;
    });
    const Field root(document, file, "");
    if (root["format"].whole(0, 1'000'000) != symbolic_format)
      root["format"].reject("is not 1", "a later format needs a later cairo");
    return document;
  } catch (const Document::parse_error& error) {
    fail(Code::bad_layout_file,
         {file, static_cast<uint32_t>(std::min(std::max<size_t>(error.byte, 1) - 1, file->text.size())), 1},
         "this is not valid JSON");
  } catch (const Document::out_of_range&) {
    fail(Code::bad_layout_file, {}, "'{}' holds a number that is out of range", file->name);
  }
}

class LayoutReader {
 public:
  explicit LayoutReader(const Technology& tech)
      : tech_(tech), layers_(names_of(tech.layers)), cuts_(names_of(tech.cuts)) {
    for (const DeviceType& type : tech.devices) models_.push_back(type.model);
  }

  Layout read(const Field& root) {
    layout_.label_all_nets = root["label_nets"].flag();
    for (const Field& entry : root["cells"].items()) {
      cell_ = {};
      read_header(entry);
      read_geometry(entry);
      for (const Field& instance : entry.list("instances")) read_instance(instance);
      for (const Field& device : entry.list("devices")) read_device(device);
      if (entry.has("black_box")) read_black_box(entry);
      cell_names_.push_back(cell_.name);
      layout_.cells.push_back(std::move(cell_));
    }
    if (layout_.cells.empty()) root["cells"].reject("is empty");
    return std::move(layout_);
  }

 private:
  NetId net(const Field& field) const { return field.id_in(cell_.nets); }
  std::vector<NetId> nets(const Field& field, std::optional<size_t> count = std::nullopt) const {
    std::vector<NetId> ids;
    for (const Field& item : field.items(count)) ids.push_back(net(item));
    return ids;
  }

  void read_header(const Field& entry) {
    cell_.name = entry["name"].text();
    if (cell_.name.empty() || std::ranges::count(cell_names_, cell_.name) > 0)
      entry["name"].reject("is empty or used twice");
    cell_.is_module = entry["module"].flag();
    cell_.box = entry["box"].box();
    cell_.has_fixed_outline = entry.has("fixed_outline") && entry["fixed_outline"].flag();
    if (entry.has("shape")) cell_.choice = entry["shape"].text();
    for (const Field& name : entry["nets"].items()) cell_.nets.push_back(name.text());
    cell_.port_count = static_cast<size_t>(entry["ports"].whole(0, static_cast<int64_t>(cell_.nets.size())));
    if (entry.has("globals"))
      cell_.global_count =
          static_cast<size_t>(entry["globals"].whole(0, static_cast<int64_t>(cell_.port_count)));
  }

  void read_geometry(const Field& entry) {
    for (const Field& shape : entry.list("shapes")) {
      cell_.shapes.push_back(
          {shape["layer"].id_in(layers_), shape["box"].box(), shape.has("net") ? net(shape["net"]) : no_net,
           shape.has("role") ? static_cast<Role>(shape["role"].position_in(role_names())) : Role::wiring});
    }
    for (const Field& wire : entry.list("wires")) {
      const Wire& read =
          cell_.wires.emplace_back(Wire{wire["layer"].id_in(layers_), wire["from"].point(),
                                        wire["to"].point(), wire["width"].coordinate(), net(wire["net"])});
      if ((read.from.x == read.to.x) == (read.from.y == read.to.y) || !read.box().has_area())
        wire.reject("must be horizontal or vertical, with some length and width");
    }
    for (const Field& via : entry.list("vias"))
      cell_.vias.push_back({via["cut"].id_in(cuts_), via["field"].box(), net(via["net"])});
    for (const Field& connector : entry.list("connectors")) {
      Connector& read = cell_.connectors.emplace_back(Connector{net(connector["net"])});
      for (const Field& patch : connector["patches"].items())
        read.patches.push_back({patch["layer"].id_in(layers_), patch["box"].box()});
      if (connector.has("tied_port")) read.tied_port = connector["tied_port"].text();
      if (read.patches.empty()) connector["patches"].reject("is empty");
    }
    for (const Field& slot : entry.list("slots")) {
      const Layer& layer =
          tech_[cell_.slots.emplace_back(Patch{slot["layer"].id_in(layers_), slot["box"].box()}).layer];
      if (!layer.slots && !layer.is_cut) slot["layer"].reject("has no slots in this technology");
    }
    for (const Field& keep_out : entry.list("keep_outs"))
      cell_.keep_outs.push_back({keep_out["box"].box(),
                                 static_cast<KeepOut::Kind>(keep_out["kind"].position_in(keep_out_names()))});
  }

  void read_instance(const Field& entry) {
    const CellId index = entry["cell"].id_in(cell_names_);
    const auto turn = static_cast<size_t>(
        entry["orient"].position_in({orientation_names.begin(), orientation_names.end()}));
    const Instance& instance =
        cell_.instances.emplace_back(Instance{entry["name"].text(),
                                              index,
                                              {Orientation::from_index(turn), entry["at"].point()},
                                              nets(entry["nets"], layout_.cells[index].port_count)});
    if (!cell_.box.contains(instance.transform(layout_.cells[index].box)))
      entry.reject("lies outside its parent's box");
  }

  void read_device(const Field& entry) {
    constexpr int most = 10'000'000;
    const DeviceType& type = tech_.devices[static_cast<size_t>(entry["model"].position_in(models_))];
    cell_.devices.push_back({.name = entry["name"].text(),
                             .element = entry["element"].text(),
                             .type = &type,
                             .nets = nets(entry["nets"], type.terminal_count()),
                             .width = entry["w"].size(),
                             .length = entry["l"].size(),
                             .fingers = entry["fingers"].whole(1, most),
                             .copies = entry["copies"].whole(1, most)});
  }

  void read_black_box(const Field& entry) {
    constexpr int largest_gds_number = 65535;
    const Field box = entry["black_box"];
    cell_.black_box = {box["element"].text(), box["model"].text(), box["definition"].text(),
                       nets(box["nets"])};
    const auto layer_of = [](const Field& item) {
      const std::vector<Field> gds = item["gds"].items(2);
      return GdsLayer{gds[0].whole(0, largest_gds_number), gds[1].whole(0, largest_gds_number)};
    };
    for (const Field& label : entry.list("labels"))
      cell_.black_box->labels.push_back({layer_of(label), label["at"].point(), label["text"].text()});
    for (const Field& polygon : entry.list("artwork")) {
      Polygon corners;
      for (const Field& corner : polygon["points"].items()) corners.push_back(corner.point());
      if (corners.size() < 3) polygon["points"].reject("must hold at least three corners");
      cell_.black_box->artwork.emplace_back(layer_of(polygon), std::move(corners));
    }
  }

  const Technology& tech_;
  ByLayer<std::string> layers_;
  IdTable<CutId, std::string> cuts_;
  std::vector<std::string> models_;
  ByCell<std::string> cell_names_;
  Layout layout_;
  Cell cell_;
};

}  // namespace

std::string symbolic_technology(const Source& file) {
  const Document document = parsed(file);
  return Field(document, file, "")["technology"].text();
}

Layout read_symbolic(const Source& file, const Technology& tech) {
  const Document document = parsed(file);
  return LayoutReader(tech).read(Field(document, file, ""));
}

}  // namespace cairo
